"""Join a step's shards, in order, into its result files."""

from typing import Any

from spikedyn.pipeline import store


def run(spec: dict[str, Any]) -> None:
    for path, shards in spec["tables"].items():
        rows, metadata = store.join(shards)
        store.write(path, rows, {**metadata, **spec["metadata"]})

"""Join a step's shards, in order, into its result files."""

from typing import Any

from spikedyn.pipeline import store


def run(order: dict[str, Any]) -> None:
    for table, path in order["tables"].items():
        shards = [
            store.read(f"{order['cache']}/{i}/{table}.parquet") for i in range(order["shards"])
        ]
        seconds = sum(metadata["wall_seconds"] for _, metadata in shards)
        metadata = {**shards[0][1], **order["metadata"], "wall_seconds": seconds}
        store.write(path, store.concatenate([rows for rows, _ in shards]), metadata)

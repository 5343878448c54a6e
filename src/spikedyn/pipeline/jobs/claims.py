"""Give every published claim its verdict, and test the findings."""

from typing import Any

import pyarrow as pa

from spikedyn.pipeline import store
from spikedyn.pipeline.jobs import console
from spikedyn.pipeline.report import presentation
from spikedyn.pipeline.verdicts import findings, verdicts


def run(spec: dict[str, Any]) -> None:
    frames = {"claims": verdicts(spec["tables"]), "findings": findings(spec["tables"])}
    metadata = {
        "cache_key": spec["key"],
        "git_commit": store.git_commit(),
        "folders": spec["folders"],
        "sources": {table: key for table, (_, key) in spec["tables"].items()},
    }
    for name, frame in frames.items():
        store.write(spec[name], pa.Table.from_pandas(frame, preserve_index=False), metadata)
        print(frame.to_csv(index=False), flush=True)
    console.announce(f"{spec['claims']}:\n{presentation.summary(frames['claims'])}")

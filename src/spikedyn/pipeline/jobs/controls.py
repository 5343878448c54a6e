"""Measure each claim under its negative control."""

from typing import Any

import pyarrow as pa

from spikedyn.pipeline import store
from spikedyn.pipeline.jobs import console
from spikedyn.pipeline.report import presentation
from spikedyn.pipeline.verdicts.controls import counting, outcomes


def run(spec: dict[str, Any]) -> None:
    rows = outcomes(spec["tables"], spec["experiments"], spec["refused"])
    metadata = {"cache_key": spec["key"], "git_commit": store.git_commit()}
    store.write(spec["path"], pa.Table.from_pandas(rows, preserve_index=False), metadata)
    counts, needed = counting(rows), rows.arithmetic == ""
    for row in rows[needed & (~counts | (len(spec["experiments"]) == 1))].itertuples():
        broken, twin = map(presentation.number, (row.measured, row.twin_measured))
        values = f" ({broken} under {row.control}, {twin} intact)" if row.control else ""
        outcome = f"weak, because {row.weak}" if row.weak else "the control counts"
        console.announce(f"{row.id}: {outcome}{values}")
    console.announce(
        f"{spec['path']}: the control counts for {counts.sum()} of {needed.sum()} claims"
    )

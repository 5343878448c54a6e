"""Measure each claim under its negative control."""

from typing import Any

import pyarrow as pa

from spikedyn.pipeline import store
from spikedyn.pipeline.jobs import console
from spikedyn.pipeline.report import presentation
from spikedyn.pipeline.verdicts.controls import outcomes


def run(order: dict[str, Any]) -> None:
    rows = outcomes(order["tables"], order["experiments"], order["refused"])
    metadata = {"cache_key": order["key"], "git_commit": store.git_commit()}
    store.write(order["path"], pa.Table.from_pandas(rows, preserve_index=False), metadata)
    shown = rows if len(order["experiments"]) == 1 else rows[~rows.fails]
    for row in shown.itertuples():
        value = f" ({presentation.number(row.measured)} under {row.control})" if row.control else ""
        console.announce(f"{row.id}: {'fails' if row.fails else f'weak, as {row.weak}'}{value}")
    console.announce(
        f"{order['path']}: {rows.fails.sum()} of {len(rows)} claims fail, as they should"
    )

"""Say whether each statement of the sources holds."""

from typing import Any

import pyarrow as pa

from spikedyn.pipeline import store
from spikedyn.pipeline.report import answers
from spikedyn.pipeline.verdicts import record
from spikedyn.pipeline.verdicts.scorecard import Evidence, scorecard
from spikedyn.utils.files import atomic

_INCOMPLETE = "A job of this run failed, so these answers lack some of their evidence.\n"


def run(spec: dict[str, Any]) -> None:
    rows = scorecard(evidence(spec))
    metadata = {"cache_key": spec["key"], "git_commit": store.git_commit()}
    metadata |= {name: spec[name] for name in ("scale", "seed")}
    metadata |= {"failed": spec["failed"]} if "failed" in spec else {}
    store.write(spec["scorecard"], pa.Table.from_pandas(rows, preserve_index=False), metadata)
    with atomic(spec["text"]) as path:
        warning = _INCOMPLETE * ("failed" in spec)
        path.write_text(warning + answers.as_text(rows, spec["scale"]), encoding="utf-8")


def evidence(spec: dict[str, Any]) -> Evidence:
    """The run's verdicts with the recorded ones, except for those that a failed job cost it."""
    (claims, about), (findings, _) = store.read(spec["claims"]), store.read(spec["findings"])
    scores = store.read(spec["scores"])[0].to_pandas() if spec["scores"] else None
    lost = about.get("lost", {})
    columns = {"id": lost.get("claims", ()), "number": lost.get("findings", ())}
    tables = dict(record.for_scale(spec["scale"]))
    for name, rows in tables.items():
        for column in columns.keys() & set(rows):
            tables[name] = rows[~rows[column].isin(columns[column])]
    return Evidence.of_run(claims.to_pandas(), findings.to_pandas(), tables, scores)

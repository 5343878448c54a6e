"""Say whether each statement of the sources holds."""

from typing import Any

import pyarrow as pa

from spikedyn.pipeline import store
from spikedyn.pipeline.report import answers
from spikedyn.pipeline.verdicts import record
from spikedyn.pipeline.verdicts.scorecard import Evidence, scorecard
from spikedyn.utils.files import atomic


def run(spec: dict[str, Any]) -> None:
    claims, findings, scores = (
        store.read(spec[name])[0].to_pandas() if spec[name] else None
        for name in ("claims", "findings", "scores")
    )
    rows = scorecard(Evidence.of_run(claims, findings, record.for_scale(spec["scale"]), scores))
    metadata = {"cache_key": spec["key"], "git_commit": store.git_commit()}
    metadata |= {name: spec[name] for name in ("scale", "seed")}
    store.write(spec["scorecard"], pa.Table.from_pandas(rows, preserve_index=False), metadata)
    with atomic(spec["text"]) as path:
        path.write_text(answers.as_text(rows, spec["scale"]), encoding="utf-8")

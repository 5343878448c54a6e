"""``spikedyn accept``: record a finished `standard` run as the baseline, and describe it."""

import json
import shutil
from pathlib import Path
from typing import Any

import pandas as pd
from PIL import Image

from spikedyn.files import atomic
from spikedyn.pipeline import baseline, catalog, config, gating, presentation, store, stored
from spikedyn.pipeline.errors import PipelineError
from spikedyn.pipeline.paths import BASELINE, ROOT
from spikedyn.pipeline.plan import Plan
from spikedyn.pipeline.results import published_claims
from spikedyn.pipeline.runs import Run
from spikedyn.pipeline.verdicts import findings, verdicts

_DOCS = ROOT / "docs"
_HEADLINE = "fig_6_1"  # the README shows it, so it keeps its size
_THUMBNAIL = (420, 420)


def main(directory: Path) -> int:
    if not _DOCS.is_dir():
        raise PipelineError("accept: the baseline belongs to a checkout; run this from one")
    plan = Plan(config.load({}), gating.recorded("standard", directory))
    claims, found = (stored.load(name, directory=directory) for name in ("claims", "findings"))
    for run in plan.runs:
        if any(claims.attrs["sources"].get(table, run.key) != run.key for table in run.tables):
            raise PipelineError(f"accept: {run.name} ran with other settings or code; run it again")
    steps = {run.name: store.read(directory / run.outputs[0])[1] for run in plan.runs}
    seconds = [_cpu_seconds(run, directory) or steps[run.name]["wall_seconds"] for run in plan.runs]
    costs = pd.DataFrame({"step": list(steps), "seconds": seconds})
    chapters = _thumbnails(directory / "figures" / "standard")

    _write(BASELINE / "claims.csv", claims[baseline.COLUMNS].to_csv(index=False))
    _write(BASELINE / "costs.csv", costs.round(1).to_csv(index=False))
    full, found_at_full = _at_full(directory)
    found = found.mask(
        (found.status == "open") & (found_at_full.status != "open"), found_at_full, axis=0
    )
    page = presentation.render(
        "reproduction.md",
        counts=presentation.counts(claims),
        findings=found.to_dict("records"),
        claims=presentation.claim_rows(claims),
        full=presentation.claim_rows(full),
        chapters=chapters,
        packages={k: v for m in steps.values() for k, v in m["packages"].items()},
    )
    _write(_DOCS / "reproduction.md", page)
    print(f"The baseline is now: {presentation.summary(claims)}. Commit data/baseline and docs.")
    return 0


def _cpu_seconds(run: Run, directory: Path) -> float:
    """As Snakemake's benchmarks sampled it. Unlike wall time, it is fair on a busy machine."""
    files = [directory / run.log(f"{shard}.tsv") for shard in range(run.shards)]
    return sum(pd.read_csv(file, sep="\t").cpu_time.sum() for file in files if file.exists())


def _write(path: Path, text: str) -> None:
    with atomic(path) as temporary:
        temporary.write_text(text, encoding="utf-8")


def _or_as_before(found: pd.DataFrame, undecided: pd.Series, name: str) -> pd.DataFrame:
    """Results of `full`, kept in `name`. They take hours, so one not run here stays as it was."""
    if (BASELINE / name).exists():
        before = pd.read_csv(BASELINE / name).set_index(found.columns[0], drop=False)
        before = before.reindex(found.iloc[:, 0]).set_axis(found.index)
        found = found.mask(undecided & before.iloc[:, 0].notna(), before, axis=0)
    _write(BASELINE / name, found.to_csv(index=False))
    return found


def _at_full(directory: Path) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The claims that need `full`, and the findings."""
    tables = stored.tables("full", directory)
    claims, found = (
        verdicts(tables)[published_claims().needs.to_numpy() == "full"],
        findings(tables),
    )
    return (
        _or_as_before(claims, claims.verdict == "not_run", "claims_full.csv").fillna({"note": ""}),
        _or_as_before(found, found.status == "open", "findings_full.csv"),
    )


def _thumbnails(folder: Path) -> dict[str, list[dict[str, Any]]]:
    """Copy the figures, small, into the docs, and list them by chapter."""
    names = sorted(
        (e.id for e in catalog.figures() if e.kind == "figure"), key=presentation.reading_order
    )
    about = {name: json.loads((folder / ".about" / f"{name}.json").read_text()) for name in names}
    shutil.rmtree(_DOCS / "figures", ignore_errors=True)
    (_DOCS / "figures").mkdir()
    chapters: dict[str, list[dict[str, Any]]] = {}
    for name in names:
        image = Image.open(folder / f"{name}.png").convert("RGB")
        if name != _HEADLINE:
            image.thumbnail(_THUMBNAIL, Image.Resampling.LANCZOS)
        image.quantize(128, Image.Quantize.FASTOCTREE).save(
            _DOCS / "figures" / f"{name}.png", optimize=True
        )
        chapters.setdefault(presentation.chapter(name), []).append({**about[name], "id": name})
    return chapters

"""Write one page that holds the scorecard, the corrections, and every figure with its claims."""

import json
import shlex
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from spikedyn.pipeline import store
from spikedyn.pipeline.jobs import scorecard
from spikedyn.pipeline.plan.keys import flatten
from spikedyn.pipeline.report import answers, ledger, presentation
from spikedyn.pipeline.report.claims import overview
from spikedyn.pipeline.store import results
from spikedyn.pipeline.verdicts import verdicts
from spikedyn.utils.files import atomic
from spikedyn.utils.paths import BASELINE, ROOT

_IMAGES = (".png", ".jpg", ".jpeg", ".svg", ".gif", ".webp")
_RECORDED = ROOT / "docs" / "figures" / "full"


def run(spec: dict[str, Any]) -> None:
    page = Path(spec["page"])
    claims, controls = (
        store.read(spec[name])[0].to_pandas() if spec[name] else None
        for name in ("claims", "controls")
    )
    originals = _copy_originals(spec["originals"], spec["figures"], page.parent)
    figures: list[dict[str, Any]] = [
        _figure(name, page.parent, spec["overrides"]) | {"original": originals.get(name)}
        for name in sorted(spec["figures"], key=presentation.reading_order)
    ]
    chapters: dict[str, list[dict[str, Any]]] = {}
    for figure in figures:
        chapters.setdefault(presentation.chapter(figure["id"]), []).append(figure)
    evidence = scorecard.evidence(spec)
    html = presentation.render(
        "report.html",
        **{name: spec[name] for name in ("scale", "seed", "variant")},
        **answers.overview(evidence),
        **overview(claims, controls, evidence),
        **(_variant(spec, claims) if spec["variant"] else {}),
        at_full=_copy_recorded(figures, page.parent),
        chapters=chapters,
        drawn=spec["figures"],
        failed=spec.get("failed", ()),
        undrawn=sorted(spec.get("undrawn", ()), key=presentation.reading_order),
        lost=store.read(spec["claims"])[1].get("lost", {}).get("claims", ()),
    )
    with atomic(page) as path:
        path.write_text(html, encoding="utf-8")


def _figure(name: str, folder: Path, overrides: dict[str, Any]) -> dict[str, Any]:
    about = json.loads((folder / ".about" / f"{name}.json").read_text())
    settings = _settings(overrides)
    command = ["snakemake", name, "--cores", "8", *(["--config", *settings] if settings else [])]
    rows = []
    if about["is_table"]:
        table = pd.read_csv(folder / about["csv"][0]).drop(columns="caveat", errors="ignore")
        rows = [list(table), *table.map(presentation.number).to_numpy().tolist()]
    return about | {
        "id": name,
        "title": presentation.title(name),
        "time": presentation.duration(about["seconds"]),
        "command": shlex.join(command),
        "rows": rows,
    }


def _settings(values: dict[str, Any]) -> list[str]:
    return [f"{key}={v if isinstance(v, str) else json.dumps(v)}" for key, v in values.items()]


def _copy_originals(source: str, names: list[str], folder: Path) -> dict[str, str]:
    """The user's copies of published figures, put where the page can show them wherever it goes."""
    copies = folder / ".originals"
    given = sorted(Path(source).iterdir()) if source else []
    paths = [p for p in given if p.stem.lower() in names and p.suffix.lower() in _IMAGES]
    files = {path.name: path.read_bytes() for path in paths}
    if not (source and copies.exists() and copies.samefile(source)):
        for name in ledger.in_the_way(copies, files):  # the user keeps another file of that name
            files[f"{Path(name).stem}.copy{Path(name).suffix}"] = files.pop(name)
        ledger.mirror(copies, files)
    return {name.partition(".")[0].lower(): f"{copies.name}/{name}" for name in files}


def _copy_recorded(figures: list[dict[str, Any]], folder: Path) -> dict[str, dict[str, Any]]:
    """The recorded run at ``full`` of each reduced figure: an `image`, or a table's `rows`."""
    found: dict[str, dict[str, Any]] = {}
    images = {}
    for name in (figure["id"] for figure in figures if figure["departures"]):
        if (image := _RECORDED / f"{name}.png").exists():
            images[image.name] = image.read_bytes()
            found[name] = {"image": f".full/{image.name}", "rows": []}
        elif (table := _RECORDED / f"{name}.md").exists():
            lines = [line for line in table.read_text("utf-8").splitlines() if line[:2] == "| "]
            found[name] = {"image": "", "rows": [line.split("|")[1:-1] for line in lines]}
    ledger.mirror(folder / ".full", images)
    return found


def _variant(spec: dict[str, Any], claims: pd.DataFrame) -> dict[str, Any]:
    """What was changed, and each value of the published run: this folder's, else the baseline's."""
    theirs = verdicts(results.tables(spec["scale"])).set_index("id")
    values, remarks = theirs.measured, theirs.verdict.str.replace("_", " ")
    if spec["scale"] == "standard" and (BASELINE / "claims.csv").exists():
        baseline = pd.read_csv(BASELINE / "claims.csv", index_col="id")
        remarks = remarks.where(values.notna(), "from the baseline")
        values = values.fillna(baseline.measured)
    values, ours = values.dropna(), claims.set_index("id").measured.dropna()
    named = {k: v for k, v in spec["overrides"].items() if k not in ("scale", "variant")}
    # The departures include edits to the files in config/.
    listed = spec["departures"] + _settings(flatten(named))
    changes = {text.partition("=")[0]: text for text in listed}
    return {
        "changes": [*changes.values()],
        "beside": {k: f"{presentation.number(v)} ({remarks[k]})" for k, v in values.items()},
        "moved": [k for k, v in values.items() if k in ours and not np.isclose(v, ours[k], atol=0)],
    }

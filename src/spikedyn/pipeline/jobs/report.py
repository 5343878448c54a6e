"""Write one page that holds the verdicts, the findings and every figure."""

import json
import shlex
from pathlib import Path
from typing import Any

import pandas as pd

from spikedyn.pipeline import store
from spikedyn.pipeline.report import presentation
from spikedyn.utils.files import atomic


def run(order: dict[str, Any]) -> None:
    page = Path(order["page"])
    claims, findings = (store.read(order[name])[0].to_pandas() for name in ("claims", "findings"))
    chapters: dict[str, list[dict[str, Any]]] = {}
    for name in sorted(order["figures"], key=presentation.reading_order):
        figure = _figure(name, page.parent, order["overrides"])
        chapters.setdefault(presentation.chapter(name), []).append(figure)
    html = presentation.render(
        "report.html",
        scale=order["scale"],
        seed=order["seed"],
        counts=presentation.counts(claims),
        findings=findings.to_dict("records"),
        claims=presentation.claim_rows(claims),
        chapters=chapters,
    )
    with atomic(page) as path:
        path.write_text(html, encoding="utf-8")


def _figure(name: str, folder: Path, overrides: dict[str, Any]) -> dict[str, Any]:
    about = json.loads((folder / ".about" / f"{name}.json").read_text())
    settings = [
        f"{key}={v if isinstance(v, str) else json.dumps(v)}" for key, v in overrides.items()
    ]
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

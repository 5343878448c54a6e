"""Write one figure or table with its numbers, labelled if it is reduced or from a stand-in."""

import inspect
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import matplotlib
import pandas as pd
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from spikedyn.kit import Drawing, style
from spikedyn.pipeline import catalog
from spikedyn.pipeline.plan.backends import STAND_INS
from spikedyn.pipeline.store.results import Results
from spikedyn.utils.files import atomic


def run(order: dict[str, Any]) -> None:
    name, folder = order["id"], Path(order["folder"])
    plot = getattr(catalog.load(order["experiment"], "plot"), name)
    caption = inspect.getdoc(plot) or ""
    results = Results(order["experiment"], order["tables"])
    with matplotlib.rc_context(style.RC):
        made = plot(results)
        caveat, departures = _caveat(results), results.departures("full")
        in_full = " ".join([caveat, ", ".join(departures)]).strip()
        if isinstance(made, Drawing):
            _save_figure(made.figure, folder / name, caption, caveat)
            data = made.data
        else:
            _save_table(made, folder / name, caption, in_full)
            data = made
    files = {
        f"{stem}.csv": rows
        for stem, rows in (data if isinstance(data, Mapping) else {name: data}).items()
    }
    for file, rows in files.items():
        with atomic(folder / file) as path:
            (rows.assign(caveat=in_full) if caveat else rows).to_csv(path, index=False)
    about = {
        "caption": caption,
        "caveat": caveat,
        "departures": departures,
        "is_table": not isinstance(made, Drawing),
        "csv": list(files),
        "source": f"src/{plot.__module__.replace('.', '/')}.py",
        "backends": results.backends,
        "seconds": results.seconds,
        "key": order["key"],
    }
    with atomic(folder / ".about" / f"{name}.json") as path:
        path.write_text(json.dumps(about))


def _caveat(results: Results) -> str:
    """One short line for the figure's face. Its CSV and the report name the settings too."""
    labels = "; ".join(STAND_INS[backend] for backend in results.backends if backend in STAND_INS)
    parts = [f"Includes: {labels}."] if labels else []
    if results.departures("full"):
        parts.append("Reduced or altered run, not as published.")
    return " ".join(parts)


def _save_figure(figure: Figure, stem: Path, caption: str, caveat: str) -> None:
    # Lay out once for all formats, and pin the legends, which would follow the canvas as it grows.
    FigureCanvasAgg(figure)
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    for legend in figure.legends:
        if legend.get_bbox_to_anchor() is figure.bbox:
            legend.set_bbox_to_anchor((0, 0, 1, 1), figure.transFigure)
    if caveat:
        # Below the canvas, so that it covers nothing.
        figure.text(0.5, 0, caveat, ha="center", va="top", fontsize=8, style="italic")
    bounds = figure.get_tightbbox().padded(0.1)
    about = {
        ".pdf": {"Subject": caption, "CreationDate": None},
        ".png": {"Description": caption},
        ".svg": {"Description": caption, "Date": None},
    }
    for suffix, metadata in about.items():
        with atomic(stem.with_suffix(suffix)) as path:
            figure.savefig(path, format=suffix[1:], metadata=metadata, bbox_inches=bounds)


def _save_table(table: pd.DataFrame, stem: Path, caption: str, caveat: str) -> None:
    cells = table.astype(object).where(table.notna(), None)
    parts = [caption, cells.to_markdown(index=False, floatfmt=".4g"), caveat and f"**{caveat}**"]
    with atomic(stem.with_suffix(".md")) as path:
        path.write_text("\n\n".join(filter(None, parts)) + "\n", encoding="utf-8")

"""Write one figure or table with its numbers, labelled if it is reduced or from a stand-in."""

import inspect
import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
import pandas as pd
from fontTools.subset import Options
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from spikedyn.kit import Drawing, style
from spikedyn.pipeline import catalog
from spikedyn.pipeline.plan.backends import STAND_INS
from spikedyn.pipeline.store.results import Results
from spikedyn.utils.files import atomic

# A PDF's glyphs are already placed, and subsetting these tables takes longer than drawing it.
getattr(Options, "_drop_tables_default", []).extend(["GDEF", "GPOS", "GSUB", "MATH", "kern"])


def run(order: dict[str, Any]) -> None:
    name, folder = order["id"], Path(order["folder"])
    plot = getattr(catalog.load(order["experiment"], "plot"), name)
    caption = inspect.getdoc(plot) or ""
    results = Results(order["experiment"], order["tables"])
    with theme(order.get("style", "")):
        made = plot(results)
        caveat, departures = caveat_for(results), results.departures("full")
        in_full = " ".join([caveat, ", ".join(departures)]).strip()
        if isinstance(made, Drawing):
            save_figure(made.figure, folder / name, caption, caveat)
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
        "source": f"{plot.__module__.replace('.', '/')}.py".replace(
            "spikedyn/", "src/spikedyn/", 1
        ),
        "backends": results.backends,
        "seconds": results.seconds,
        "key": order["key"],
    }
    with atomic(folder / ".about" / f"{name}.json") as path:
        path.write_text(json.dumps(about))


@contextmanager
def theme(sheet: str) -> Iterator[None]:
    """Our look, with a Matplotlib style sheet laid over it if one is named."""
    with matplotlib.style.context([style.RC, sheet] if sheet else style.RC):
        yield


def caveat_for(*read: Results) -> str:
    """One short line for a figure's face. Its CSV and the report name the settings too."""
    backends = sorted({backend for results in read for backend in results.backends})
    labels = "; ".join(STAND_INS[backend] for backend in backends if backend in STAND_INS)
    parts = [f"Includes: {labels}."] if labels else []
    if any(results.departures("full") for results in read):
        parts.append("Reduced or altered run, not as published.")
    return " ".join(parts)


def save_figure(
    figure: Figure,
    stem: Path,
    caption: str,
    caveat: str,
    formats: Sequence[str] = ("pdf", "png", "svg"),
) -> None:
    """Write a figure, with its caption in the metadata and its caveat below it."""
    # Lay out once for all formats, and pin the legends, which would follow the canvas as it grows.
    FigureCanvasAgg(figure)
    figure.draw_without_rendering()
    for axes in figure.axes:
        axes._autotitlepos = False  # type: ignore[attr-defined]  # the titles have their places
    for legend in figure.legends:
        if legend.get_bbox_to_anchor() is figure.bbox:
            legend.set_bbox_to_anchor((0, 0, 1, 1), figure.transFigure)
    if caveat:
        # Below the canvas, so that it covers nothing.
        figure.text(0.5, 0, caveat, ha="center", va="top", fontsize=8, style="italic")
    bounds = figure.get_tightbbox().padded(0.1)
    metadata = {
        "pdf": {"Subject": caption, "CreationDate": None},
        "png": {"Description": caption},
        "svg": {"Description": caption, "Date": None},
    }
    unmanaged: dict[Any, bool] = {
        "figure.constrained_layout.use": False,
        "figure.autolayout": False,
    }
    for kind in formats:
        with atomic(f"{stem}.{kind}") as path, matplotlib.rc_context(unmanaged):
            figure.set_layout_engine(None)  # with any engine, even "none", savefig draws twice
            figure.savefig(path, format=kind, metadata=metadata[kind], bbox_inches=bounds)


def _save_table(table: pd.DataFrame, stem: Path, caption: str, caveat: str) -> None:
    cells = table.astype(object).where(table.notna(), None)
    parts = [caption, cells.to_markdown(index=False, floatfmt=".4g"), caveat and f"**{caveat}**"]
    with atomic(stem.with_suffix(".md")) as path:
        path.write_text("\n\n".join(filter(None, parts)) + "\n", encoding="utf-8")

"""Write one figure or table with its numbers, labelled if it is reduced or from a stand-in."""

import inspect
import textwrap
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import matplotlib
import pandas as pd
from matplotlib.figure import Figure

from spikedyn.files import atomic
from spikedyn.pipeline import catalog, style
from spikedyn.pipeline.backends import STAND_INS
from spikedyn.pipeline.figures import Drawing
from spikedyn.pipeline.results import Results


def run(order: dict[str, Any]) -> None:
    name, folder = order["id"], Path(order["folder"])
    plot = getattr(catalog.load(order["experiment"], "plot"), name)
    caption = inspect.getdoc(plot) or ""
    results = Results(order["experiment"], order["tables"])
    with matplotlib.rc_context(style.RC):
        made = plot(results)
        caveat = _caveat(results)
        if isinstance(made, Drawing):
            _save_figure(made.figure, folder / name, caption, caveat)
            data = made.data
        else:
            _save_table(made, folder / name, caption, caveat)
            data = made
    for stem, frame in (data if isinstance(data, Mapping) else {name: data}).items():
        with atomic(folder / f"{stem}.csv") as path:
            (frame.assign(caveat=caveat) if caveat else frame).to_csv(path, index=False)


def _caveat(results: Results) -> str:
    labels = [STAND_INS[backend] for backend in results.backends if backend in STAND_INS]
    parts = [f"Includes: {'; '.join(labels)}."] if labels else []
    if departures := results.departures("full"):
        listed = textwrap.shorten(", ".join(departures), 200, placeholder=" …")
        parts.append(f"Reduced or altered run, not as published: {listed}")
    return " ".join(parts)


def _save_figure(figure: Figure, stem: Path, caption: str, caveat: str) -> None:
    if caveat:
        # Below the canvas, which the tight bounding box then extends: it covers nothing.
        text = textwrap.fill(caveat, int(16 * figure.get_figwidth()))
        figure.text(0.5, 0, text, ha="center", va="top", fontsize=7.5, color=style.RED)
    about = {".pdf": {"Subject": caption, "CreationDate": None}, ".png": {"Description": caption}}
    for suffix, metadata in about.items():
        with atomic(stem.with_suffix(suffix)) as path:
            figure.savefig(path, format=suffix[1:], metadata=metadata, bbox_inches="tight")


def _save_table(table: pd.DataFrame, stem: Path, caption: str, caveat: str) -> None:
    cells = table.astype(object).where(table.notna(), None)
    parts = [caption, cells.to_markdown(index=False, floatfmt=".4g"), caveat and f"**{caveat}**"]
    with atomic(stem.with_suffix(".md")) as path:
        path.write_text("\n\n".join(filter(None, parts)) + "\n", encoding="utf-8")

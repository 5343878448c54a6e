"""Write one figure or table with its numbers, its caveat and a record of what made it."""

import inspect
import json
import logging
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from spikedyn._version import __version__
from spikedyn.kit import Drawing
from spikedyn.pipeline import catalog, store
from spikedyn.pipeline.jobs import pages
from spikedyn.pipeline.jobs.theme import font, theme
from spikedyn.pipeline.nightly import plotted
from spikedyn.pipeline.plan import keys
from spikedyn.pipeline.plan.backends import STAND_INS
from spikedyn.pipeline.store.results import Results
from spikedyn.utils.files import atomic

_PACKAGES = "matplotlib", "seaborn", "pandas", "numpy", "scipy"


def run(spec: dict[str, Any]) -> None:
    name, folder, sheet = spec["id"], Path(spec["folder"]), spec.get("style", "")
    plot = getattr(catalog.load(spec["experiment"], "plot"), name)
    caption = inspect.getdoc(plot) or ""
    results = Results(spec["experiment"], spec["tables"])
    with theme(sheet):
        made, font_file = plot(results), font()
    caveat, departures = caveat_for(results), results.departures("full")
    in_full = " ".join([caveat, ", ".join(departures)]).strip()
    labels = pages.Labels(caption, caveat, origin(f"{plot.__module__}.{name}", results))
    if isinstance(made, Drawing):
        pages.publish(made.figure, lambda: plot(results).figure, folder / name, labels, sheet)
        data = made.data
    else:
        notes = [in_full and f"**{in_full}**", f"Made by {labels.origin}."]
        _save_table(made, folder / f"{name}.md", caption, notes)
        data = made
    tables = data if isinstance(data, Mapping) else {name: data}
    for stem, rows in tables.items():
        with atomic(folder / f"{stem}.csv") as path:
            (rows.assign(caveat=in_full) if caveat else rows).to_csv(path, index=False)
    source = f"{plot.__module__.replace('.', '/')}.py"
    about = {
        "caption": caption,
        "caveat": caveat,
        "departures": departures,
        "is_table": not isinstance(made, Drawing),
        "csv": [f"{stem}.csv" for stem in tables],
        "source": f"src/{source}" if source.startswith("spikedyn/") else source,
        "backends": results.backends,
        "seconds": results.seconds,
        "key": spec["key"],
        "spikedyn_version": __version__,
        "git_commit": store.git_commit(),
        "packages": {package: keys.version(package) for package in _PACKAGES},
        "style": sheet,
        "font": font_file,
        "tables": results.tables_read,
        **_plotted(name, made),
    }
    with atomic(folder / ".about" / f"{name}.json") as path:
        path.write_text(json.dumps(about), encoding="utf-8")


def caveat_for(*read: Results) -> str:
    """One short line for a figure's face. Its CSV and the report also name the settings."""
    backends = sorted({backend for results in read for backend in results.backends})
    labels = "; ".join(STAND_INS[backend] for backend in backends if backend in STAND_INS)
    parts = [f"Includes: {labels}."] if labels else []
    if any(results.departures("full") for results in read):
        parts.append("Reduced or altered run, not as published.")
    return " ".join(parts)


def origin(function: str, *read: Results) -> str:
    """One phrase that names the code behind a figure, and the runs that it read."""
    runs = {
        "{experiment}.{step} (scale {scale}, seed {seed}, key {cache_key})".format_map(metadata)
        for results in read
        for metadata in results.tables_read.values()
    }
    return f"{store.maker()}, with {function}" + (f", from {', '.join(sorted(runs))}" * bool(runs))


def _plotted(name: str, made: Drawing | pd.DataFrame) -> dict[str, Any]:
    """The numbers for the nightly check. A user's figure is kept even if they cannot be read."""
    try:
        is_figure = isinstance(made, Drawing)
        return {"plotted": plotted.of_figure(made.figure) if is_figure else plotted.of_table(made)}
    except Exception as error:
        logging.getLogger(__name__).warning(
            f"{name}: its plotted numbers could not be read ({error!r}), so it cannot be compared"
        )
        return {}


def _save_table(table: pd.DataFrame, path: Path, caption: str, notes: list[str]) -> None:
    cells = table.astype(object).where(table.notna(), None)
    parts = [caption, cells.to_markdown(index=False, floatfmt=".4g"), *notes]
    with atomic(path) as temporary:
        temporary.write_text("\n\n".join(filter(None, parts)) + "\n", encoding="utf-8")

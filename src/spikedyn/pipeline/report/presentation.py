"""Names, order and number formats that the report, the docs and the command line share."""

import re
from typing import Any

import jinja2
import pandas as pd

from spikedyn.pipeline import catalog

_CHAPTERS = {
    "chapter_3": "Chapter 3: analysis of the NEF",
    "chapter_4": "Chapter 4: dynamics as a language",
    "chapter_5": "Chapter 5: extensions",
    "chapter_6": "Chapter 6: the Delay Network",
    "chapter_7": "Chapter 7: neuromorphic hardware",
    "comsa": "Comsa et al.: temporal coding",
    "mayor": "Mayor and Gerstner: many inputs in one liquid",
    "extra": "Extras: methods that the thesis derives but does not show",
    "": "Your experiments",
}


def render(template: str, **values: Any) -> str:
    """Fill in one of the templates. In HTML, every value stays text."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("spikedyn.pipeline.report"),
        autoescape=jinja2.select_autoescape(),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    environment.filters |= {"figure_title": title, "words": lambda name: name.replace("_", " ")}
    return environment.get_template(template).render(values)


def chapter(figure: str) -> str:
    """The heading under which a figure stands."""
    folders = [
        catalog.folder(e.experiment).parent.name for e in catalog.figures() if e.id == figure
    ]
    return _CHAPTERS[next(k for k in (figure.partition("_")[0], *folders, "") if k in _CHAPTERS)]


def reading_order(figure: str) -> tuple[Any, ...]:
    """A sort key: by chapter, then figures, tables and the rest, each by number."""
    kind = 0 if figure.startswith("fig_") else 1 if figure.startswith("table_") else 2
    padded = re.sub(r"\d+", lambda number: number[0].zfill(3), figure)
    return list(_CHAPTERS.values()).index(chapter(figure)), kind, padded


def title(figure: str) -> str:
    """``Figure 6.1`` for ``fig_6_1``; a figure that the thesis lacks keeps its id."""
    found = re.fullmatch(r"(fig|table)_(\d+)_(\d+)", figure)
    return (
        f"{'Figure' if found[1] == 'fig' else 'Table'} {found[2]}.{found[3]}" if found else figure
    )


def number(value: Any) -> str:
    """Four significant digits, whole numbers in full, and a dash for none; text is kept."""
    if isinstance(value, str):
        return value
    if pd.isna(value):
        return "–"
    return f"{value:.0f}" if 1e4 <= abs(value) < 1e9 else f"{value:.4g}"


def duration(seconds: float) -> str:
    """A rough time."""
    if seconds < 90:
        return f"{seconds:.0f} s" if seconds >= 1 else "under 1 s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"


def summary(claims: pd.DataFrame) -> str:
    """How many claims have each verdict, with a line for each source."""
    from spikedyn.pipeline.report.claims import counts  # which planning does not need

    return "\n".join(
        f"{title}: " + ", ".join(f"{n} {v.replace('_', ' ')}" for v, n in verdicts.items())
        for title, verdicts in counts(claims).items()
    )

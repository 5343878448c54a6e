"""The Markdown page that says what moved since the baseline, and what may have moved it."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from spikedyn.pipeline import store
from spikedyn.pipeline.nightly.causes import Cause
from spikedyn.pipeline.nightly.comparison import Comparison
from spikedyn.pipeline.nightly.series import Change, aligned
from spikedyn.pipeline.report import ledger, presentation
from spikedyn.pipeline.report.presentation import number
from spikedyn.pipeline.verdicts import controls
from spikedyn.pipeline.verdicts.tables import all_claims
from spikedyn.utils.paths import ROOT

PAGE = Path("figures", "comparison", "index.md")
"""Where the page lies in the run's folder, with its pictures beside it."""

_GALLERY = ROOT / "docs" / "figures"
_BARS = "▁▂▃▄▅▆▇█"
_MOST_ROWS, _MOST_NAMES = 12, 6


def write(found: Comparison) -> str:
    """Write the page and its pictures. Return its text without the pictures, for a terminal."""
    pictures = {}
    for name in found.figures:
        folders = {"old": _GALLERY, "new": found.directory / "figures" / "standard"}
        for age, folder in folders.items():
            if (folder / f"{name}.png").exists():
                pictures[f"{name}.{age}.png"] = (folder / f"{name}.png").read_bytes()
    others: dict[str, list[str]] = {}
    for cause in (cause for cause in found.causes if not cause.moved):
        values = "" if cause.kind == "code" else " (from {} to {})".format(*_values(cause))
        others.setdefault(cause.kind, []).append(f"`{cause.name}`{values}")
    text = presentation.render(
        "comparison.md",
        found=found,
        maker=store.maker(),
        least_share=f"{controls.LEAST_SHARE:.0%}",
        failed=_table([{"Log": f"`{log}`", "Error": e} for log, e in found.failed.items()]),
        suspects=_table([_cause(cause) for cause in found.causes if cause.moved], most=60),
        others=others,
        claims=_claims(found.claims),
        excused_claims=_claims(found.excused_claims),
        figures={name: _table([*map(_change, one)]) for name, one in found.figures.items()},
        pictures=pictures,
    )
    save(found.directory, text, pictures)
    return re.sub(r"^<img .*\n+", "", text, flags=re.MULTILINE)


def save(directory: Path, text: str, pictures: Mapping[str, bytes] | None = None) -> None:
    """Replace the page of an earlier comparison, and its pictures."""
    ledger.mirror(directory / PAGE.parent, {PAGE.name: text.encode(), **(pictures or {})})


def _table(rows: list[dict[str, Any]], most: int = _MOST_ROWS) -> str:
    if not rows:
        return ""
    cells = pd.DataFrame(rows[:most]).map(lambda cell: " ".join(cell.replace("|", r"\|").split()))
    rest = f"\n\nThis leaves out {len(rows) - most} more." * (len(rows) > most)
    return cells.to_markdown(index=False, disable_numparse=True) + rest


def _values(cause: Cause) -> list[str]:
    return ["absent" if value is None else f"`{value}`" for value in (cause.old, cause.new)]


def _cause(cause: Cause) -> dict[str, str]:
    names = [f"`{name}`" for _, name in cause.moved]
    rest = f" and {len(names) - _MOST_NAMES} more" * (len(names) > _MOST_NAMES)
    return {
        "Kind": cause.kind,
        "What changed": f"`{cause.name}`",
        **dict(zip(("Old", "New"), _values(cause), strict=True)),
        "Moved results that it reaches": ", ".join(names[:_MOST_NAMES]) + rest,
        "Others that it reaches": str(cause.unmoved),
    }


def _claims(changed: pd.DataFrame) -> str:
    labels = all_claims().label
    rows = [
        {
            "Claim": f"`{row.id}`",
            "What it measures": number(labels.get(row.id)),
            "Old": number(row.measured_old),
            "New": number(row.measured_new),
            "May move by": "any amount" if np.isinf(row.allowed) else number(row.allowed),
            "Old verdict": number(row.verdict_old),
            "New verdict": number(row.verdict_new),
        }
        for row in changed.itertuples()
    ]
    return _table(rows, most=len(rows))


def _change(change: Change) -> dict[str, str]:
    series, move = change.series, change.move
    name = f"{series['kind']} {series['name']}" * (change.event != "empty")
    cells = {
        "Panel": series["title"]
        if series["kind"] == "cell"
        else f"{series['panel']}. {series['title']}",
        "Series": name,
        "Change": change.event + (f": {move.what}" if move else ""),
    }
    for age, side in (("old", change.old), ("new", change.new)):
        shown = f"{getattr(move, age):.4g}".replace("nan", "a gap") if move else ""
        cells[age.title()] = f"{shown} {_sketch(side, series)}" if side else "–"
    return cells


def _sketch(series: Mapping[str, Any], like: Mapping[str, Any]) -> str:
    """A series in block characters, on the axis of another, for where no picture can be shown."""
    name = next((name for name in ("value", "y") if name in series and name in like), None)
    if name is None or series["kind"] in ("image", "cell"):
        return ""
    levels = aligned(series[name], like[name])[0].clip(0, 0.999) * len(_BARS)
    return "`{}`".format("".join("·" if np.isnan(level) else _BARS[int(level)] for level in levels))

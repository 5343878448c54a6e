"""Comparing two records of one figure, series by series."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from spikedyn.pipeline.nightly.plotted import COORDINATES, STEPS, Series, share, value

SHARES = {"exact": 0.005, "noisy": 0.05, "unstable": 0.25, "free": np.inf}
"""By the class of a panel, the share of an axis by which a point may move."""
_HALF_WIDTHS = 4 * 2**0.5 / 1.96  # of a 95% band, in four standard errors of a difference
_SHARE_OF_SPREAD = 0.5
# By which the number of points may change. A line that is fitted to a chaotic trace ends where the
# trace levels off, and rounding alone has shortened one by 31%.
_SHARES_OF_POINTS = SHARES | {"unstable": 0.5, "free": 0.25}


class Move(NamedTuple):
    """The place where a series moved most, as a multiple (`excess`) of what is allowed."""

    excess: float
    what: str
    old: float
    new: float


@dataclass(frozen=True)
class Change:
    """A series that was ``dropped``, ``added`` or has ``moved``, or a panel that is ``empty``."""

    event: str
    old: Series | None
    new: Series | None
    move: Move | None = None

    @property
    def series(self) -> Series:
        return self.old or self.new or {}


@cache
def declared() -> dict[str, Any]:
    """The figures and panels whose class is declared, and does not follow from their backends."""
    return tomllib.loads(files(__package__).joinpath("tolerances.toml").read_text("utf-8"))


def class_of(figure: str, series: Series, backends: list[str]) -> str:
    """How far rounding can move a series. Without a simulator or a training, it hardly can."""
    found = declared().get(figure, {})
    if isinstance(found, str):
        return found
    panel = series["title"] if series["kind"] == "cell" else str(series["panel"])
    return found.get(panel, found.get("rest", "exact" if backends == ["numpy"] else "noisy"))


def changes(figure: str, old: list[Series] | None, about: Mapping[str, Any]) -> list[Change]:
    """How a drawn figure differs from its `old` record. With none, it can only be empty."""
    found = [Change("empty", None, s) for s in about["plotted"] if s["kind"] == "empty"]
    if old is None:
        return found
    for before, after in _pairs(old, [s for s in about["plotted"] if s["kind"] != "empty"]):
        if before and after:
            move = largest_move(before, after, class_of(figure, before, about["backends"]), old)
            if move.excess > 1:
                found.append(Change("moved", before, after, move))
        else:
            found.append(Change("dropped" if before else "added", before, after))
    return found


def _pairs(old: list[Series], new: list[Series]) -> Iterator[tuple[Series | None, Series | None]]:
    """Each series with its counterpart, which has its panel, kind and name, or with None.

    Names may hold measured numbers, so digits are ignored. Namesakes are paired in order, or by
    their likeness if one has come or gone.
    """
    groups: dict[tuple, tuple[list, list]] = {}
    for side, record in enumerate((old, new)):
        for series in record:
            name = re.sub(r"[-−+]?\d+(\.\d+)?(e[-+]?\d+)?", "#", series["name"])
            panel = series["title" if series["kind"] == "cell" else "panel"]
            groups.setdefault((panel, series["kind"], name), ([], []))[side].append(series)
    for before, after in groups.values():
        partners = dict(enumerate(range(min(len(before), len(after)))))
        if partners and len(before) != len(after):
            costs = [[min(largest_move(a, b, "exact").excess, 1e9) for b in after] for a in before]
            partners = dict(zip(*linear_sum_assignment(costs), strict=True))
        yield from (
            (s, after[partners[i]] if i in partners else None) for i, s in enumerate(before)
        )
        yield from ((None, s) for i, s in enumerate(after) if i not in partners.values())


def largest_move(old: Series, new: Series, kind: str, others: list[Series] | None = None) -> Move:
    """The worst of a series's moves, in a panel of this class. `others` may hold its band."""
    counts = old["points"], new["points"]
    allowed = _SHARES_OF_POINTS[kind] * max(counts)
    moves = [Move(abs(counts[1] - counts[0]) / allowed, "number of points", *counts)]
    for name in (name for name in COORDINATES if name in old and name in new and kind != "free"):
        (at, spread), (new_at, new_spread) = (aligned(s[name], old[name]) for s in (old, new))
        widest = np.fmax(spread, new_spread) * (kind != "exact")
        noise = _noise(old, name, others or []) * (kind != "exact")
        excess = np.abs(new_at - at) / (SHARES[kind] + np.fmax(widest, noise))
        excess = np.where(np.isnan(at) != np.isnan(new_at), np.inf, np.nan_to_num(excess))
        worst, axis = int(excess.argmax()), old[name]["axis"]
        ends = value(np.array([at[worst], new_at[worst]]), axis)
        moves.append(Move(excess[worst], name + _where(old, name, worst), *ends))
        excess = np.abs(new_spread - spread) / (SHARES[kind] + _SHARE_OF_SPREAD * widest)
        worst = int(excess.argmax())
        ends = value(at[worst] + np.array([spread[worst], new_spread[worst]]), axis)
        ends -= value(at[worst], axis)
        moves.append(Move(excess[worst], f"spread of {name}{_where(old, name, worst)}", *ends))
    return max(moves, key=lambda move: move.excess)


def aligned(coordinate: Mapping[str, Any], like: Mapping[str, Any]) -> tuple[Any, Any]:
    """A coordinate's places and spreads, as shares of another's axis and as many as that has."""
    at = np.array(coordinate["at"], float) / STEPS
    edge = at + np.array(coordinate.get("spread", 0)) / STEPS
    at, edge = (share(value(part, coordinate["axis"]), like["axis"]) for part in (at, edge))
    nearest = np.linspace(0, len(at) - 1, len(like["at"])).round().astype(int)
    return at[nearest], np.nan_to_num(np.abs(edge - at))[nearest]


def _noise(series: Series, name: str, others: list[Series]) -> Any:
    """How far a fresh sample may lie from each point: by its band, or by the scatter of dots."""
    own = series[name]
    if series["kind"] == "dots" and "spread" not in own:
        return np.nanstd(aligned(own, own)[0])
    place = series["panel"], series["name"], "band"
    bands = [s for s in others if (s["panel"], s["name"], s["kind"]) == place and name in s]
    return _HALF_WIDTHS * np.max([aligned(s[name], own)[1] for s in bands] or [0], axis=0)


def _where(series: Series, name: str, index: int) -> str:
    if name != "y" or "x" not in series or series["x"]["at"][index] is None:
        return ""
    return f" near x = {value(series['x']['at'][index] / STEPS, series['x']['axis']):.3g}"

"""What an experiment's ``plot.py`` is written with: decorators, panels and curves."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from string import ascii_lowercase
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from spikedyn.kit import style
from spikedyn.kit.estimates import estimate
from spikedyn.kit.results import Results


@dataclass(frozen=True)
class Drawing:
    """A figure and its plotted numbers.

    If the figure declares several CSV files, `data` maps the name of each to its table.
    """

    figure: Figure
    data: pd.DataFrame | Mapping[str, pd.DataFrame]


Plot = Callable[[Results], Drawing]
Tabulate = Callable[[Results], pd.DataFrame]


def figure(*, uses: Sequence[str] = (), csv: Sequence[str] = ()) -> Callable[[Plot], Plot]:
    """Mark a function as drawing the figure that has its name. Its docstring is the caption.

    The planner reads the arguments from the source, so they must be literals.

    Parameters
    ----------
    uses
        The results that it reads, as ``experiment`` or ``experiment.step``. The default is its own
        experiment.
    csv
        The names of its CSV files. The default is one file with the name of the figure.
    """
    return lambda plot: plot


def table(*, uses: Sequence[str] = ()) -> Callable[[Tabulate], Tabulate]:
    """Mark a function as making the table that has its name. See `figure` for `uses`."""
    return lambda tabulate: tabulate


def panels(
    rows: int = 1, columns: int = 1, height: float = 3.2, **kwargs: Any
) -> tuple[Figure, Any]:
    """A figure of the standard width and its axes, as from `Figure.subplots`."""
    canvas = Figure(figsize=(style.WIDTH, height))
    return canvas, canvas.subplots(rows, columns, **kwargs)


def curve(
    series: str, x: ArrayLike, y: ArrayLike, low: ArrayLike = np.nan, high: ArrayLike = np.nan
) -> pd.DataFrame:
    """One series in the CSV layout, ``series, x, y, y_low, y_high``."""
    columns = np.broadcast_arrays(*map(np.atleast_1d, (x, y, low, high)))
    values = dict(zip(("x", "y", "y_low", "y_high"), columns, strict=True))
    return pd.DataFrame({"series": series, **values})


def mean_curves(trials: pd.DataFrame, series: str, x: str, y: str) -> pd.DataFrame:
    """The mean of column `y` with its 95% interval, at each `x` of each `series`."""
    groups = trials.groupby([series, x], sort=False)[y]
    return pd.concat([curve(s, at, *estimate(v)[:3]) for (s, at), v in groups], ignore_index=True)


def draw_curves(
    axes: Axes,
    curves: pd.DataFrame,
    labels: Mapping[str, str] | None = None,
    published: pd.DataFrame | None = None,
    *,
    colours: Mapping[str, Any] | None = None,
    **line: Any,
) -> None:
    """Draw each series with its interval, and the `published` series of the same name."""
    for index, (name, ours) in enumerate(curves.groupby("series", sort=False)):
        colour = (colours or {}).get(name, style.PALETTE[index % len(style.PALETTE)])
        axes.plot(ours.x, ours.y, color=colour, label=(labels or {}).get(name, name), **line)
        axes.fill_between(ours.x, ours.y_low, ours.y_high, color=colour, alpha=0.2, linewidth=0)
        if published is not None:
            theirs = published[published.series == name]
            every = max(1, len(theirs) // 10)
            axes.plot(theirs.x, theirs.y, color=colour, markevery=every, **style.PUBLISHED)
    if published is not None:
        axes.plot([], [], color="0.3", label="published", **style.PUBLISHED)


def letter(*axes: Axes) -> None:
    """Letter a figure's panels, (a), (b) and so on, at the top left and before any title.

    Every panel of a figure that has several is lettered, in reading order. Insets, colour bars and
    strips that belong to a panel are not.
    """
    for name, panel in zip(ascii_lowercase, axes, strict=False):
        title = panel.get_title() or panel.get_title("left")
        panel.set_title("")
        panel.set_title(rf"$\mathbf{{({name})}}$ {title}".rstrip(), loc="left")

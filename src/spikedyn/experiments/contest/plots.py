"""The panels that every contest draws. Each function returns the rows that it plotted."""

from collections.abc import Iterable, Sequence
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import LogFormatter, LogLocator, NullFormatter

from spikedyn.kit import style
from spikedyn.methods import LABELS

_COLOURS = {
    "persistence": "#c7c7c7",
    "linear_filter": "#6b6b6b",
    "nvar": "#8c510a",
    "esn": style.METHODS["esn"],
    "force": "#d4c400",
    "lstm": "#b2182b",
    "linear_dn": style.SKY,
    "rate_dn": style.METHODS["dn_rate"],
    "spiking_dn": style.METHODS["dn"],
    "lsm": style.METHODS["lsm"],
}
_SPARE = ("#ff1493", "#4b0082", "#00ced1", "#7fbf00")


def label(method: str) -> str:
    """What a figure calls a method. Matplotlib would take a user's dollar signs for mathematics."""
    return LABELS.get(method, method.replace("$", r"\$"))


def colours(methods: Iterable[str]) -> dict[str, str]:
    """A colour for each of the library's methods, and for each other one among `methods`."""
    return _COLOURS | dict(zip(sorted(set(methods) - set(_COLOURS)), cycle(_SPARE)))


def _bars(row: Any) -> np.ndarray:
    """The lengths of an interval's two arms. On a logarithmic axis, the lower cannot reach 0."""
    return np.nan_to_num([[min(row.nrmse - row.low, 0.9 * row.nrmse)], [row.high - row.nrmse]])


def _logarithmic(axis: Any, values: pd.Series) -> None:
    """Label 2 and 5 too, if the axis spans too little to show two powers of ten."""
    if values.max() > 30 * values.min():
        axis.set_major_locator(LogLocator(numticks=4))
        return
    axis.set_major_locator(LogLocator(subs=(1, 2, 5), numticks=20))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter(NullFormatter() if values.max() > 3 * values.min() else LogFormatter())


def within(ranked: pd.DataFrame, least: float, most: float) -> pd.DataFrame:
    """A `ranking` with its errors clipped, so that an exact or a diverged method leaves room.

    `draw_ranking` shows a clipped error as an arrowhead.
    """
    beyond = np.select([ranked.nrmse < least, ranked.nrmse > most], ["<", ">"], "")
    errors = ranked[["nrmse", "low", "high"]].clip(least, most)
    errors.loc[beyond != "", ["low", "high"]] = np.nan
    return ranked.assign(beyond=beyond, **errors)


def draw_ranking(
    axes: Axes,
    ranked: pd.DataFrame,
    order: Sequence[str] | None = None,
    shift: float = 0,
    **marker: Any,
) -> pd.DataFrame:
    """Each method's error and its interval, from a `ranking`, by default with the best on top.

    `shift` moves the markers down by that share of a row.
    """
    order, colour = list(ranked.method if order is None else order), colours(ranked.method)
    for row in ranked.itertuples():
        y = order.index(row.method) + shift
        if row.status == "ok":
            shape = getattr(row, "beyond", "") or "o"
            axes.errorbar(row.nrmse, y, xerr=_bars(row), fmt=shape, c=colour[row.method], **marker)
        else:
            place = axes.get_yaxis_transform()
            axes.text(0.98, y, "failed", transform=place, ha="right", va="center", fontsize=6)
    axes.set_yticks(range(len(order)), map(label, order))
    axes.set(ylim=(len(order) - 0.4, -0.6), xlabel="NRMSE")
    if (ranked.nrmse > 0).any():
        axes.set_xscale("log")
        _logarithmic(axes.xaxis, pd.Series(axes.get_xlim()))
    return ranked[["method", "nrmse", "low", "high"]]


def draw_error_against_cost(
    axes: Axes, ranked: pd.DataFrame, cost: str = "operations", **marker: Any
) -> pd.DataFrame:
    """The error of each method whose `cost` is known, from a `ranking`.

    `cost` is one of its columns, or ``operations`` for multiply-adds or else spikes. A spiking
    method is a triangle. A cost of 0 is drawn as 1.
    """
    colour = colours(ranked.method)
    rows = ranked.assign(operations=ranked.multiply_adds.fillna(ranked.spikes))
    rows = rows.dropna(subset=["nrmse", cost])
    for row in rows.itertuples():
        shape = "o" if np.isnan(row.spikes) else "^"
        own: dict[str, Any] = {"fmt": shape, "c": colour[row.method], "label": label(row.method)}
        axes.errorbar(getattr(row, cost) or 1, row.nrmse, yerr=_bars(row), **own | marker)
    title = "Multiply-adds (●) or spikes (▲) a step" if cost == "operations" else cost
    axes.set(xlabel=title.replace("_", " ").capitalize(), ylabel="NRMSE")
    if (rows.nrmse > 0).any():
        axes.set(xscale="log", yscale="log")
        _logarithmic(axes.yaxis, pd.Series(axes.get_ylim()))
    return rows[["method", cost, "nrmse", "low", "high"]]


def draw_predictions(
    axes: Axes, predictions: pd.DataFrame, methods: Sequence[str], x: str = "row"
) -> pd.DataFrame:
    """The outputs of `methods` over the truth. Give the rows of one recording and one output."""
    colour, shown = colours(predictions.method), predictions[predictions.method.isin(methods)]
    truth = shown.drop_duplicates(x)
    axes.plot(truth[x], truth.target, color=style.BLACK, linewidth=1.8, label="Truth")
    for method in reversed(list(dict.fromkeys(methods))):
        own = shown[shown.method == method]
        axes.plot(own[x], own.prediction, c=colour[method], linewidth=0.9, label=label(method))
    return shown[["method", x, "target", "prediction"]]

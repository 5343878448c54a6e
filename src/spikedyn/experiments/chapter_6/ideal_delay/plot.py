from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from spikedyn.kit import Drawing, Results, curve, figure, letter, panels, style

_TIME = sns.blend_palette(["#f58300", "#222222", "#10b0cc"], as_cmap=True)
"""The thesis's colours for early to late."""


def _draw_family(
    axes: Axes, rows: pd.DataFrame, by: str, x: str, y: str, colours: Any, **line: Any
) -> pd.DataFrame:
    """A curve for each value of column `by`, in the order of `colours`."""
    groups = rows.groupby(by)
    for (_, group), colour in zip(groups, colours, strict=True):
        axes.plot(group[x].to_numpy(), group[y].to_numpy(), color=colour, **line)
    return pd.concat(curve(f"{y} {by}={value:g}", group[x], group[y]) for value, group in groups)


@figure()
def fig_6_2(results: Results) -> Drawing:
    """Every delay θ′ from 0 to θ can be read from one state. This is the ideal linear system.

    (a) Each readout's error by frequency; the triangle marks a frequency of 1/θ. (b) The readouts
    of band-limited noise.
    """
    errors, window, p = results["errors"], results["window"], results.params("window").window
    fig, (left, right) = panels(1, 2, height=2.7, width_ratios=[1, 1.6])
    given, by = window[window.delay_over_theta == 0], "delay_over_theta"
    look = {"colours": _TIME(np.linspace(0, 1, p.delays)), "linewidth": 0.8, "rasterized": True}
    curves = [
        _draw_family(left, errors, by, "frequency_times_theta", "error", **look),
        _draw_family(right, window, by, "time", "output", **look),
        curve("input", given.time, given.input),
    ]
    left.plot(1, 0.02, "^", color=style.BLACK, ms=5, transform=left.get_xaxis_transform())
    left.set(xlabel="Frequency × θ", ylabel="Absolute error", title="Temporal coding accuracy")
    right.set(xlabel="Time (s)", ylabel="Output")
    right.set_title(f"Decoding {p.cutoff:g} Hz noise, θ = {p.theta:g} s")
    fig.colorbar(ScalarMappable(cmap=_TIME), ax=right, label="Delay θ′/θ")
    letter(left, right)
    return Drawing(fig, pd.concat(curves))


def _basis_functions(results: Results, name: str, label: str) -> Drawing:
    rows, order = results["bases"], results.params("bases").bases.order
    fig, axes = panels(height=2.3)
    shades = sns.color_palette("mako", as_cmap=True)(np.linspace(0.2, 0.9, order))
    by_degree = shades[::-1] if name == "pade" else shades
    curves = _draw_family(axes, rows, "degree", "delay_over_theta", name, by_degree, alpha=0.85)
    axes.set(xlabel="Delay θ′/θ", ylabel=label, ylim=(-1.1, 1.1))
    key = ScalarMappable(Normalize(-0.5, order - 0.5), ListedColormap(shades))
    fig.colorbar(key, ax=axes, label="Dimension i", ticks=MaxNLocator(6, integer=True), pad=0.02)
    return Drawing(fig, curves)


@figure()
def fig_6_3(results: Results) -> Drawing:
    """The polynomials of Eq. 6.6, which the Padé realization's state weights to give the window.

    That of dimension i has degree q − 1 − i.
    """
    return _basis_functions(results, "pade", "$w_i$")


@figure()
def fig_6_4(results: Results) -> Drawing:
    """The ideal state's response to an impulse, at several orders q, coloured by time.

    Top: its first three principal components, each on its own scale. Bottom: the distance that it
    has travelled. The dashed line marks the last inflection, after which the state only slows down.
    """
    paths, theta = results["paths"].groupby("order"), results.params("paths").impulse.theta
    fig = Figure(figsize=(style.WIDTH, 2.9))
    grid = fig.add_gridspec(2, len(paths))
    curves, tops = [], []
    for i, (order, path) in enumerate(paths):
        slowdown = path[path.slowing].iloc[0]
        colours = _TIME(np.interp(path.time, [0, slowdown.time, theta], [0, 0.5, 1]))
        dots: dict[str, Any] = {"c": colours, "s": 9, "linewidths": 0, "rasterized": True}
        components = path[["pc1", "pc2", "pc3"]]
        top = fig.add_subplot(grid[0, i], projection="3d")
        top.scatter(*components.to_numpy().T, depthshade=False, **dots)
        top.set(title=f"q = {order}", xticks=[], yticks=[], zticks=[])
        top.set_box_aspect((1, 1, 1), zoom=1.1)
        tops.append(top)

        bottom = fig.add_subplot(grid[1, i])
        bottom.scatter(path.time, path.length, **dots)
        bottom.axvline(slowdown.time, color="0.25", linestyle="--", linewidth=1)
        bottom.set_xticks([0, theta / 2, theta], ["0", "θ/2", "θ"])
        bottom.set(xlabel="Time", yticks=[] if i else [0, 1], ylabel="" if i else "Length of curve")
        curves += [curve(f"{y} q={order}", path.time, path[y]) for y in ["length", *components]]
        curves.append(curve(f"inflection q={order}", slowdown.time, slowdown.length))
    tops[0].text2D(-0.3, 0.5, "PCA", rotation=90, va="center", transform=tops[0].transAxes)
    letter(*tops)
    return Drawing(fig, pd.concat(curves))


@figure()
def fig_6_5(results: Results) -> Drawing:
    """The shifted Legendre polynomials of Eq. 6.7: the basis of the Legendre realization."""
    return _basis_functions(results, "legendre", r"$\tilde{\mathcal{P}}_i$")


@figure()
def fig_6_7(results: Results) -> Drawing:
    """The autocorrelation u(t − θ) u(t) as a function of the state, on the unit sphere at q = 3.

    A slice of the shell is cut away to show the far side.
    """
    sphere = results["sphere"]
    turned = sphere.assign(turn=((sphere.azimuth / (2 * np.pi) - 0.25).round(9) % 1).round(9))
    shell = turned[turned.turn <= 7 / 8].groupby(["polar", "turn"])[["x0", "x1", "x2", "y"]].first()
    x0, x1, x2, y = (shell[name].unstack().to_numpy() for name in shell)
    key = ScalarMappable(Normalize(y.min(), y.max()), "coolwarm")
    fig = Figure(figsize=(5.2, 4.3))
    axes = fig.add_subplot(projection="3d")
    facets = {"rstride": 1, "cstride": 1, "antialiased": False, "linewidth": 0, "shade": False}
    axes.plot_surface(x0, x1, x2, facecolors=key.to_rgba(y), rasterized=True, **facets)
    for edge in (0, -1):
        axes.plot(x0[:, edge], x1[:, edge], x2[:, edge], color="0.2", linewidth=0.5, zorder=10)
    ticks = [-1, -0.5, 0, 0.5, 1]
    axes.set(xlabel="$x_1(t)$", ylabel="$x_2(t)$", zlabel="$x_3(t)$")
    axes.set(xticks=ticks, yticks=ticks, zticks=ticks)
    axes.set_box_aspect((1, 1, 1), zoom=0.88)
    axes.view_init(elev=40, azim=45)
    fig.colorbar(key, ax=axes, label="$u(t - θ)\\,u(t)$", shrink=0.9)
    return Drawing(fig, sphere[["x0", "x1", "x2", "y"]])

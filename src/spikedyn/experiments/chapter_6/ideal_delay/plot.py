import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import CenteredNorm
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from spikedyn.kit import Drawing, Results, curve, figure, panels, style


def _draw_family(axes: Axes, rows: pd.DataFrame, by: str, x: str, y: str) -> pd.DataFrame:
    """A curve for each value of column `by`, from dark to light."""
    groups = rows.groupby(by)
    for (_, group), colour in zip(groups, style.shades(len(groups)), strict=True):
        axes.plot(group[x], group[y], color=colour, linewidth=1)
    axes.margins(x=0)
    return pd.concat(curve(f"{y} {by}={value:g}", group[x], group[y]) for value, group in groups)


@figure()
def fig_6_2(results: Results) -> Drawing:
    """Every delay θ′ from 0 to θ can be read from one state. This is the ideal linear system.

    Left: each readout's error by frequency; the triangle marks a frequency of 1/θ. Right: the
    readouts of band-limited noise.
    """
    errors, window, p = results["errors"], results["window"], results.params("window").window
    fig, (left, right) = panels(1, 2, height=3, width_ratios=[1, 1.4])
    given = window[window.delay_over_theta == 0]
    curves = [
        _draw_family(left, errors, "delay_over_theta", "frequency_times_theta", "error"),
        _draw_family(right, window, "delay_over_theta", "time", "output"),
        curve("input", given.time, given.input),
    ]
    left.plot(1, 0.025, "v", color=style.BLACK, ms=7, transform=left.get_xaxis_transform())
    left.set(xlabel="Frequency × θ", ylabel="Absolute error", ylim=(0, None))
    left.set_title(f"Error of each delay, q = {p.order}")
    right.plot(given.time, given.input, color=style.RED, linestyle="--", label="input")
    right.set(xlabel="Time (s)", ylabel="Decoded u(t − θ′)")
    right.set_title(f"{p.cutoff:g} Hz noise, θ = {p.theta:g} s")
    right.legend()
    fig.colorbar(style.shade_key(p.delays, 1 / (p.delays - 1)), ax=right, label="Delay θ′/θ")
    return Drawing(fig, pd.concat(curves))


def _basis_functions(results: Results, name: str, title: str) -> Drawing:
    rows, order = results["bases"], results.params("bases").bases.order
    fig, axes = panels()
    curves = _draw_family(axes, rows, "degree", "delay_over_theta", name)
    axes.set(xlabel="Delay θ′/θ", ylabel="Weight", title=f"{title}, q = {order}")
    fig.colorbar(style.shade_key(order), ax=axes, label="Degree i", ticks=MaxNLocator(integer=True))
    return Drawing(fig, curves)


@figure()
def fig_6_3(results: Results) -> Drawing:
    """The polynomials of Eq. 6.6, which the Padé realization's state weights to give the window."""
    return _basis_functions(results, "pade", "Basis functions of the Padé realization")


@figure()
def fig_6_4(results: Results) -> Drawing:
    """The ideal state's response to an impulse, at several orders q.

    Top: its first three principal components, each on its own scale, from the dot onwards.
    Bottom: the distance that it has travelled. The dashed line marks the last inflection, after
    which the state only slows down.
    """
    paths, theta = results["paths"].groupby("order"), results.params("paths").impulse.theta
    fig = Figure(figsize=(style.WIDTH, 3.1))
    grid = fig.add_gridspec(2, len(paths))
    curves = []
    for i, ((order, path), colour) in enumerate(zip(paths, style.shades(len(paths)), strict=True)):
        top = fig.add_subplot(grid[0, i], projection="3d")
        components = path[["pc1", "pc2", "pc3"]]
        top.plot(*components.to_numpy().T, color=colour)
        top.plot(*components.iloc[0], "o", color=colour)
        top.set(title=f"q = {order}", xticks=[], yticks=[], zticks=[])
        top.set_box_aspect((1, 1, 1), zoom=1.1)

        bottom = fig.add_subplot(grid[1, i])
        slowdown = path[path.slowing].iloc[0]
        bottom.plot(path.time, path.length, color=colour)
        bottom.axvline(slowdown.time, color=style.GREY, linestyle="--", linewidth=1)
        bottom.set(xlim=(0, theta), ylim=(0, 1.02), xticks=[0, theta / 2, theta])
        bottom.set(yticks=[0, 0.5, 1], ylabel="" if i else "Length of path")
        bottom.tick_params(labelleft=not i)
        curves += [curve(f"{y} q={order}", path.time, path[y]) for y in ["length", *components]]
        curves.append(curve(f"inflection q={order}", slowdown.time, slowdown.length))
    fig.supxlabel("Time (s)", fontsize="medium")
    return Drawing(fig, pd.concat(curves))


@figure()
def fig_6_5(results: Results) -> Drawing:
    """The shifted Legendre polynomials of Eq. 6.7: the basis of the Legendre realization."""
    return _basis_functions(results, "legendre", "Basis functions of the Legendre realization")


@figure()
def fig_6_7(results: Results) -> Drawing:
    """The autocorrelation u(t − θ) u(t) as a function of the state, on the unit sphere at q = 3.

    A quarter of the shell is cut away to show the far side.
    """
    sphere = results["sphere"]
    x0, x1, x2, y = (
        sphere.pivot(index="polar", columns="azimuth", values=name).loc[:, : 1.501 * np.pi]
        for name in ("x0", "x1", "x2", "y")
    )
    key = ScalarMappable(CenteredNorm(halfrange=sphere.y.abs().max()), style.DIVERGING)
    fig = Figure(figsize=(5, 4))
    axes = fig.add_subplot(projection="3d")
    colours = key.to_rgba(y.to_numpy())
    axes.plot_surface(
        x0, x1, x2, facecolors=colours, rstride=1, cstride=1, shade=False, rasterized=True
    )
    for edge in (0, -1):
        rim = (grid.iloc[:, edge] for grid in (x0, x1, x2))
        axes.plot(*rim, color=style.BLACK, linewidth=0.8, zorder=10)
    for axis in (axes.xaxis, axes.yaxis, axes.zaxis):
        axis.set_pane_color("0.8")  # behind the white of zero
    ticks = [-1, 0, 1]
    axes.set(xlabel="x₀", ylabel="x₁", zlabel="x₂", xticks=ticks, yticks=ticks, zticks=ticks)
    axes.set_box_aspect((1, 1, 1), zoom=0.92)
    axes.view_init(elev=22, azim=-20)
    fig.colorbar(key, ax=axes, label="u(t − θ) u(t)", shrink=0.7)
    return Drawing(fig, sphere[["x0", "x1", "x2", "y"]])

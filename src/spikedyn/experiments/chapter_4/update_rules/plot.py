from typing import Any

import numpy as np
import pandas as pd
from matplotlib.patches import Polygon
from mpl_toolkits.mplot3d.art3d import Poly3DCollection

from spikedyn.experiments.chapter_4.update_rules.inputs import CORNERS, FACES
from spikedyn.kit import Drawing, Results, curve, figure, panels
from spikedyn.kit.style import BLACK, BLUE, GREY, ORANGE, PALETTE

_TURN = np.linspace(0, 2 * np.pi, 121)


@figure()
def fig_4_1(results: Results) -> Drawing:
    """A discrete dynamical system, with no neurons, holds the largest input so far."""
    rows = results["peak_trace"]
    fig, axes = panels(height=2.6)
    axes.plot(rows.time, rows.input, label="Input u")
    axes.plot(rows.time, rows.peak, "--", label="State x")
    axes.set(xlabel="Time (s)", ylabel="Value")
    fig.legend(loc="outside upper center", ncols=2)
    return Drawing(fig, pd.concat(curve(name, rows.time, rows[name]) for name in ("input", "peak")))


@figure()
def fig_4_2(results: Results) -> Drawing:
    """Voja draws each encoder (a dot) to one of four inputs (crosses), which are shown in turn.

    An input excites, and so attracts, the encoders in its shaded area.
    """
    rows = results["circle"]
    times = rows.time.unique()
    times = times[
        np.unique(np.round(np.array([0, 0.1, 0.2, 0.5, 1]) * (len(times) - 1)).astype(int))
    ]
    groups = rows[rows.time.isin(times)].groupby(["intercept", "time"], sort=False)
    count = rows.intercept.nunique()
    fig, grid = panels(count, len(times), height=1.8 * count, squeeze=False)
    curves = []
    for axes, ((intercept, time), encoders) in zip(grid.flat, groups, strict=True):
        for (x, y), colour in zip(CORNERS, PALETTE, strict=False):
            arc = np.arctan2(y, x) + np.linspace(-1, 1, 60) * np.arccos(intercept)
            outline = np.column_stack([np.cos(arc), np.sin(arc)])
            axes.add_patch(Polygon(outline, color=colour, alpha=0.3, linewidth=0))
            axes.plot(x, y, "x", color=colour, markersize=9, markeredgewidth=1.5)
        axes.plot(np.cos(_TURN), np.sin(_TURN), color=GREY, linewidth=0.5)
        axes.plot(encoders.x, encoders.y, ".", color=BLACK, markersize=3)
        axes.set(title=f"t = {time:g} s" + (f", c = {intercept:g}" if count > 1 else ""))
        axes.set_aspect("equal")
        axes.set_axis_off()
        curves.append(curve(f"c={intercept:g},t={time:g}", encoders.x, encoders.y))
    return Drawing(fig, pd.concat(curves))


def _sphere(axes: Any, encoders: pd.DataFrame, intercept: float | None) -> None:
    """Encoders, over the plates that cut off each input's area of attraction."""
    if intercept is not None:
        rim = np.sqrt(1 - intercept**2) * np.column_stack([np.cos(_TURN), np.sin(_TURN)])
        plates = [intercept * face + rim @ np.eye(3)[face == 0] for face in FACES]
        axes.add_collection3d(Poly3DCollection(plates, color=GREY, alpha=0.16, linewidth=0.4))
    points = encoders[["x", "y", "z"]].to_numpy()
    captured = (points @ FACES.T).max(axis=1) > (np.inf if intercept is None else intercept)
    axes.scatter(*points[~captured].T, s=2, color=BLUE, linewidth=0)
    axes.scatter(*points[captured].T, s=14, color=ORANGE, linewidth=0, depthshade=False)
    axes.set(xlim=(-1, 1), ylim=(-1, 1), zlim=(-1, 1))
    axes.set_box_aspect((1, 1, 1), zoom=1.5)
    axes.view_init(elev=20, azim=-62)
    axes.set_axis_off()


@figure()
def fig_4_3(results: Results) -> Drawing:
    """Voja in three dimensions, before and after six evenly spaced inputs are shown.

    Grey plates cut off the areas of attraction, which widen as the intercept c falls. Encoders
    inside them (orange) gather on the inputs, and the rest (blue) do not move.
    """
    rows = results["sphere"]
    start = rows[(rows.time == 0) & (rows.intercept == rows.intercept.iloc[0])]
    stages = [(None, start), *rows[rows.time == rows.time.max()].groupby("intercept", sort=False)]
    fig, row = panels(1, len(stages), height=2.2, subplot_kw={"projection": "3d"})
    for index, (axes, (intercept, encoders)) in enumerate(zip(row, stages, strict=True)):
        _sphere(axes, encoders, intercept)
        title = "Before" if intercept is None else f"After, c = {intercept:.2f}"
        axes.set_title(f"({chr(ord('a') + index)}) {title}")
    points = (
        curve("before" if c is None else f"c={c:g}", e.x, e.y).assign(z=e.z.to_numpy())
        for c, e in stages
    )
    return Drawing(fig, pd.concat(points))


@figure()
def fig_4_5(results: Results) -> Drawing:
    """PES on one spiking neuron filters a reference of noise as its transfer function predicts."""
    rows, error = results["pes_trace"], results["pes"].nrmse.iloc[0]
    fig, axes = panels(height=2.8)
    axes.plot(rows.time, rows.reference, color=GREY, alpha=0.4, linewidth=0.7, label="Reference r")
    axes.plot(rows.time, rows.simulated, color=ORANGE, linewidth=2, label="Simulated error e")
    axes.plot(
        rows.time,
        rows.analytical,
        "--",
        color=BLACK,
        linewidth=0.8,
        label=f"Eq. 4.14 (NRMSE {error:.1%})",
    )
    axes.set(xlabel="Time (s)", ylabel="Value")
    axes.margins(x=0)
    fig.legend(loc="outside upper center", ncols=3)
    names = ("reference", "simulated", "analytical")
    return Drawing(fig, pd.concat(curve(name, rows.time, rows[name]) for name in names))


@figure()
def fig_4_6(results: Results) -> Drawing:
    """One neuron and PES make a decaying oscillator, whose learning rate κ sets its frequency.

    Top: the simulated error, when the reference is a train of unit-area impulses. Bottom: the
    gain of each transfer function, which peaks at the chosen frequency (dashed).
    """
    passbands = results["passbands"].groupby("frequency")
    fig, (top, bottom) = panels(2, 1, height=4.6)
    curves = []
    for frequency, rows in results["ringing"].groupby("frequency"):
        band = passbands.get_group(frequency)
        label = f"{frequency:g} Hz, κ = {rows.learning_rate.iloc[0]:.1e}"
        (line,) = top.plot(rows.time, rows.error, linewidth=1, label=label)
        bottom.plot(band["at"], band.gain, color=line.get_color())
        bottom.axvline(frequency, color=line.get_color(), linestyle="--", linewidth=0.8)
        curves.append(curve(f"error_{frequency:g}_hz", rows.time, rows.error))
        curves.append(curve(f"gain_{frequency:g}_hz", band["at"], band.gain))
    top.set(xlabel="Time (s)", ylabel="Error e")
    bottom.set(xlabel="Frequency (Hz)", ylabel="Gain |F|")
    fig.legend(loc="outside upper center", ncols=4)
    return Drawing(fig, pd.concat(curves))


@figure()
def fig_4_7(results: Results) -> Drawing:
    """The poles of PES with a lowpass on its error. Arrows follow a rising learning rate.

    They start at -1/τ and on the zero at the origin, and meet when φ = τκ‖a‖² reaches 1/4. Beyond
    that they are complex, and the weights oscillate.
    """
    rows, tau = results["poles"], results.params("poles").pes.tau
    fig, axes = panels()
    curves = []
    for (pole, path), colour in zip(rows.groupby("pole"), PALETTE, strict=False):
        points = path[["real", "imaginary"]].to_numpy()
        axes.plot(*points.T, color=colour)
        for k in np.searchsorted(path.phi, [0.17, 0.45, 0.9]):
            arrow = {"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0}
            axes.annotate("", points[k + 1], points[k], arrowprops=arrow)
        curves.append(curve(f"pole_{pole}", *points.T).assign(phi=path.phi.to_numpy()))
    axes.plot(-1 / tau, 0, "x", color=BLACK, markersize=7, label="s = −1/τ")
    axes.plot(-0.5 / tau, 0, "o", color=BLACK, markersize=6, label="s = −1/(2τ), at φ = 1/4")
    axes.plot(0, 0, "o", color=BLACK, markersize=6, fillstyle="none", label="Zero at s = 0")
    axes.set(xlabel="Real part (1/s)", ylabel="Imaginary part (rad/s)")
    axes.legend(loc="upper right")
    return Drawing(fig, pd.concat(curves))

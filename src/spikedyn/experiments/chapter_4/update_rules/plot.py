from typing import Any

import numpy as np
import pandas as pd
from matplotlib.patches import Polygon

from spikedyn.experiments.chapter_4.update_rules.inputs import CORNERS, FACES
from spikedyn.kit import Drawing, Results, curve, figure, letter, panels
from spikedyn.kit.style import BLACK, BLUE, GREEN, ORANGE, PALETTE, PURPLE


@figure()
def fig_4_1(results: Results) -> Drawing:
    """A discrete dynamical system, with no neurons, holds the largest input so far."""
    rows = results["peak_trace"]
    fig, axes = panels(height=4.2)
    axes.plot(rows.time, rows.input, linewidth=1.8, label="$u[k]$")
    axes.plot(rows.time, rows.peak, linewidth=1.8, label="Peak")
    axes.set_xlabel("Time (s)")
    axes.legend(loc="best")
    return Drawing(fig, pd.concat(curve(name, rows.time, rows[name]) for name in ("input", "peak")))


@figure()
def fig_4_2(results: Results) -> Drawing:
    """Voja draws each encoder (a dot) to one of four inputs, which are shown in turn.

    An input excites, and so attracts, the encoders in its shaded area.
    """
    rows = results["circle"]
    times, count = rows.time.unique(), rows.intercept.nunique()

    def at(*shares: float) -> Any:
        chosen = times[np.round(np.array(shares) * (len(times) - 1)).astype(int)]
        return rows[rows.time.isin(chosen)].groupby(["intercept", "time"], sort=False)

    groups = at(0, 0.2, 0.5, 1)
    shape = count, len(groups) // count
    fig, grid = panels(*shape, height=2.1 * count, squeeze=False, sharex=True, sharey=True)
    for axes, ((intercept, time), encoders) in zip(grid.flat, groups, strict=True):
        for (x, y), colour in zip(CORNERS, (ORANGE, PURPLE, BLUE, GREEN), strict=True):
            arc = np.arctan2(y, x) + np.linspace(-1, 1, 60) * np.arccos(intercept)
            outline = np.column_stack([np.cos(arc), np.sin(arc)])
            axes.add_patch(Polygon(outline, color=colour, alpha=0.45, linewidth=0))
        axes.scatter(encoders.x, encoders.y, s=11, color=BLACK, edgecolor="white", linewidth=0.4)
        axes.set(title=f"t = {time:g} s" + (f", c = {intercept:g}" if count > 1 else ""))
        axes.set(aspect="equal", xlim=(-1.15, 1.15), ylim=(-1.15, 1.15))
        axes.set(xticks=[-1, 0, 1], yticks=[-1, 0, 1])
    letter(*grid.flat)
    stages = (curve(f"c={c:g},t={t:g}", e.x, e.y) for (c, t), e in at(0, 0.1, 0.2, 0.5, 1))
    return Drawing(fig, pd.concat(stages))


def _sphere(axes: Any, encoders: pd.DataFrame, intercept: float | None) -> None:
    """Encoders, over the caps of the sphere that are the inputs' areas of attraction."""
    axes.computed_zorder = False
    if intercept is not None:
        polar, turn = (
            np.linspace(0, np.arccos(intercept), 12)[:, None],
            np.linspace(0, 2 * np.pi, 41),
        )
        for face in FACES:
            across = np.eye(3)[face == 0]
            ring = np.cos(turn)[..., None] * across[0] + np.sin(turn)[..., None] * across[1]
            cap = np.cos(polar)[..., None] * face + np.sin(polar)[..., None] * ring
            axes.plot_surface(*cap.T, color="0.3", alpha=0.2, linewidth=0, rasterized=True)
            axes.plot(*cap[-1].T, color="0.4", linewidth=0.4)
    x, y, z = encoders[["x", "y", "z"]].to_numpy().T
    dots = {"cmap": "turbo", "vmin": -1, "vmax": 1, "edgecolor": BLACK, "linewidth": 0.3}
    axes.scatter(x, y, z, c=x, s=10, zorder=3, **dots)
    axes.set(xlim=(-1, 1), ylim=(-1, 1), zlim=(-1, 1))
    for axis in (axes.xaxis, axes.yaxis, axes.zaxis):
        axis.set_ticks(np.linspace(-1, 1, 5), [])
    axes.set_box_aspect((1, 1, 1), zoom=1.05)
    axes.view_init(elev=28, azim=-62)


@figure()
def fig_4_3(results: Results) -> Drawing:
    """Voja in three dimensions, before and after six evenly spaced inputs are shown.

    Grey caps are the areas of attraction, which widen as the intercept c falls. Encoders inside
    them gather on the inputs, and the rest do not move. Colour shows the first coordinate.
    """
    rows = results["sphere"]
    start = rows[(rows.time == 0) & (rows.intercept == rows.intercept.iloc[0])]
    stages = [(None, start), *rows[rows.time == rows.time.max()].groupby("intercept", sort=False)]
    count = (len(stages) + 1) // 2
    fig, grid = panels(count, 2, height=3.4 * count, subplot_kw={"projection": "3d"})
    for axes, (intercept, encoders) in zip(grid.flat, stages, strict=False):
        _sphere(axes, encoders, intercept)
        axes.set_title("Before" if intercept is None else f"After, c = {intercept:.2f}")
    grid.flat[-1].set_visible(len(stages) == grid.size)
    letter(*grid.flat)
    points = (
        curve("before" if c is None else f"c={c:g}", e.x, e.y).assign(z=e.z.to_numpy())
        for c, e in stages
    )
    return Drawing(fig, pd.concat(points))


@figure()
def fig_4_5(results: Results) -> Drawing:
    """PES on one spiking neuron filters a reference of noise as Eq. 4.14 predicts."""
    rows, error = results["pes_trace"], results["pes"].nrmse.iloc[0]
    fig, axes = panels(height=2.6)
    axes.plot(rows.time, rows.analytical, color=BLUE, linewidth=0.9, label="Analytical")
    label = f"Numerical (NRMSE {error:.1%})"
    axes.plot(rows.time, rows.simulated, "--", color=GREEN, linewidth=1.8, label=label)
    axes.set(xlabel="Time (s)", ylabel="$e(t)$")
    fig.legend(loc="outside upper right", ncols=2)
    names = ("reference", "simulated", "analytical")
    return Drawing(fig, pd.concat(curve(name, rows.time, rows[name]) for name in names))


@figure()
def fig_4_6(results: Results) -> Drawing:
    """One neuron and PES make a decaying oscillator, whose learning rate sets its frequency ω.

    (a) The simulated error, when the reference is a train of unit-area impulses. (b) The gain of
    each transfer function, which peaks at the chosen frequency (dashed). The CSV also holds the
    frequencies in between, which the thesis does not draw.
    """
    passbands, p = results["passbands"].groupby("frequency"), results.params("passbands").pes
    fig, (top, bottom) = panels(2, 1, height=4.6)
    top.set_prop_cycle(color=[BLUE, GREEN, ORANGE, *PALETTE[3:]])
    curves = []
    for frequency, rows in reversed(list(results["ringing"].groupby("frequency"))):
        band, label = passbands.get_group(frequency), f"ω = 2π · {frequency:g} rad/s"
        curves.append(curve(f"error_{frequency:g}_hz", rows.time, rows.error))
        curves.append(curve(f"gain_{frequency:g}_hz", band["at"], band.gain))
        if frequency not in p.frequencies:
            continue
        colour = top.plot(rows.time, rows.error, label=label)[0].get_color()
        bottom.plot(band["at"], band.gain, color=colour)
        bottom.fill_between(band["at"], band.gain, color=colour, alpha=0.12, linewidth=0)
        bottom.vlines(frequency, 0, 1, color=colour, linestyle="--")
    top.set(xlabel="Time (s)", ylabel="$e(t)$")
    bottom.set(xlabel="Frequency (Hz)", ylabel="Gain, $|F|$")
    fig.legend(loc="outside upper right", ncols=3)
    letter(top, bottom)
    return Drawing(fig, pd.concat(curves))


@figure()
def fig_4_7(results: Results) -> Drawing:
    """The poles of PES with a lowpass on its error. Arrows follow a rising learning rate.

    They start at -1/τ and on the zero at the origin, and meet when φ = τκ‖a‖² reaches 1/4. Beyond
    that they are complex, and the weights oscillate.
    """
    rows, tau = results["poles"], results.params("poles").pes.tau
    fig, axes = panels(height=4.4)
    fig.set_figwidth(4.7)
    curves = []
    for (pole, path), colour, dashes in zip(
        rows.groupby("pole"), (BLUE, GREEN), ("-", "--"), strict=True
    ):
        points = path[["real", "imaginary"]].to_numpy()
        axes.plot(*points.T, dashes, color=colour, linewidth=2.2, label=f"Pole {pole}")
        arrow = {"arrowstyle": "-|>", "color": colour, "mutation_scale": 24, "shrinkB": 0}
        for k in (np.searchsorted(path.phi, 0.2), -1):
            axes.annotate("", points[k], points[k - 1], arrowprops={"shrinkA": 0, **arrow})
        curves.append(curve(f"pole_{pole}", *points.T).assign(phi=path.phi.to_numpy()))
    axes.plot(-1 / tau, 0, "X", color=PURPLE, markersize=11, label="−1/τ")
    axes.plot(-0.5 / tau, 0, "o", color=ORANGE, markersize=11, label="−1/(2τ)")
    axes.set(xlabel="Re[$s$]", ylabel="Im[$s$]")
    axes.margins(0.07, 0.03)
    axes.legend(loc="upper right", labelspacing=0.9)
    return Drawing(fig, pd.concat(curves))

import pandas as pd

from spikedyn.kit import Drawing, Results, curve, draw_curves, figure, letter, mean_curves, panels
from spikedyn.kit.style import BLUE, GREY, METHODS, ORANGE

_LABELS = {"split": "Memory and rectifier", "joint": "One 2-D ensemble"}
_COLOURS = {"split": BLUE, "joint": ORANGE}


@figure()
def extra_spiking_peak(results: Results) -> Drawing:
    """The peak detector of Figure 4.1 in spiking neurons, laid out in two ways.

    (a, b) The continuous system, Eq. 4.1. (c, d) The discrete one, Eq. 4.2, which should reach each
    peak in one step. The traces show one seed at the largest neuron count, and may leave the axes.
    The errors are measured against the ideal system, and drawn as means with 95% intervals.
    """
    errors, traces, p = results["errors"], results["traces"], results.params("errors")
    titles = {
        "continuous": f"Continuous, θ = {1000 * p.theta:g} ms",
        "discrete": f"Discrete, θ = dt = {1000 * p.dt:g} ms",
    }
    fig, grid = panels(2, 2, height=4.8, width_ratios=(3, 2), sharex="col", sharey="col")
    curves = []
    for (left, right), (version, title) in zip(grid, titles.items(), strict=True):
        for layout, rows in traces[traces.version == version].groupby("layout"):
            left.plot(rows.time, rows.peak, color=_COLOURS[layout], rasterized=True)
            curves.append(curve(f"{version} {layout} output", rows.time, rows.peak))
        left.plot(rows.time, rows.input, color=GREY, linewidth=1, zorder=1, label="Input")
        left.plot(rows.time, rows.ideal, "--", color=METHODS["ideal"], linewidth=1, label="Ideal")
        left.set(ylabel="Value", ylim=(-1.1, 1.7), title=f"{title}, {max(p.counts)} neurons")
        means = mean_curves(errors[errors.version == version], "layout", x="neurons", y="rmse")
        draw_curves(right, means, _LABELS, colours=_COLOURS, marker="o")
        right.set(ylabel="RMSE", xscale="log", yscale="log")
        curves += [curve(f"{version} {name}", rows.time, rows[name]) for name in ("input", "ideal")]
        curves.append(means.assign(series=f"{version} " + means.series))
    left.set_xlabel("Time (s)")
    right.set_xlabel("Neurons")
    fig.legend(handles=[*left.lines[-2:], *right.lines], loc="outside upper center", ncols=4)
    letter(*grid.flat)
    return Drawing(fig, pd.concat(curves))

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.stats import gaussian_kde, norm

from spikedyn.kit import Drawing, Results, curve, draw_curves, figure, mean_curves, panels
from spikedyn.kit.style import BLACK, BLUE, GREEN, GREY, ORANGE, WIDTH


def _response(axes: Axes, rows: pd.DataFrame) -> list[pd.DataFrame]:
    rows = rows.iloc[:: max(len(rows) // 3000, 1)]
    looks: dict[str, dict[str, Any]] = {
        "spiking": {"color": BLUE, "linewidth": 0.9, "label": "Spiking neurons"},
        "rate": {"color": ORANGE, "label": "Non-spiking neurons"},
        "ideal": {"color": BLACK, "linestyle": "--", "linewidth": 1, "label": "Ideal"},
    }
    for name, look in looks.items():
        axes.plot(rows.time, rows[name], **look)
    axes.set(xlabel="Time (s)", ylabel="Filtered output", title="(a) A step from rest")
    axes.legend(loc="lower right")
    for letter, share, name in [("d", 0.1, "spiking"), ("c", 0.55, "spiking"), ("b", 0.9, "rate")]:
        row = rows.iloc[int(share * len(rows))]
        axes.annotate(
            f"({letter})",
            (row.time, row[name]),
            (0, 18) if letter == "d" else (0, -42),
            ha="center",
            textcoords="offset points",
            arrowprops={"arrowstyle": "->", "color": GREY},
        )
    return [curve(name, rows.time, rows[name]) for name in looks]


@figure(uses=["error_sources.constant"])
def fig_3_3(results: Results) -> Drawing:
    """Three sources of error in a population that steps from rest to a constant value.

    (b) Static distortion: the decoded rates against the ideal. (c) Spike noise: spiking less
    non-spiking output, after the transient. (d) State discrepancy: how far the neurons are from
    being uniformly ready to spike. It is largest in the transient, where the spikes lag.
    """
    response, static, mixing = results["response"], results["distortion"], results["discrepancy"]
    p = results.params("response").constant
    fig = Figure(figsize=(WIDTH, 5.6))
    axes = fig.subplot_mosaic("aaa;ecd;bcd", height_ratios=[1.7, 0.6, 1])
    curves = _response(axes["a"], response)

    axes["e"].plot(static.x, static.decoded - static.x, color=ORANGE)
    axes["e"].axhline(0, color=BLACK, linestyle="--", linewidth=1)
    axes["e"].set(ylabel=r"$\hat{x} - x$", title="(b) Static distortion", xticklabels=[])
    axes["b"].plot(static.x, static.decoded, color=ORANGE)
    axes["b"].plot(static.x, static.x, "--", color=BLACK, linewidth=1)
    axes["b"].set(xlabel="$x$", ylabel=r"$\hat{x}$")

    noise = (response.spiking - response.rate).iloc[round(p.discard / p.dt) :]
    error = np.linspace(-4, 4, 201) * noise.std()
    density, gaussian = gaussian_kde(noise)(error), norm.pdf(error, scale=noise.std())
    distance = results["noise"].ks_statistic.iloc[0]
    axes["c"].plot(error, density, label=f"Measured (KS {distance:.3f})")
    axes["c"].plot(error, gaussian, "--", color=BLACK, linewidth=1, label="Gaussian")
    axes["c"].set(xlabel="Error", ylabel="Density", title=f"(c) Spike noise, t > {p.discard:g} s")
    axes["c"].set_ylim(0, 1.35 * max(density.max(), gaussian.max()))
    axes["c"].legend(loc="upper left")

    axes["d"].plot(mixing.time, mixing.ks_statistic, color=GREEN)
    axes["d"].set(xlabel="Time (s)", ylabel="KS statistic", title="(d) State discrepancy")
    axes["d"].set_ylim(bottom=0)
    curves += [
        curve("distortion", static.x, static.decoded - static.x),
        curve("noise_density", error, density),
        curve("gaussian_density", error, gaussian),
        curve("ks_statistic", mixing.time, mixing.ks_statistic),
    ]
    return Drawing(fig, pd.concat(curves))


@figure(uses=["error_sources.sines"])
def fig_3_4(results: Results) -> Drawing:
    """A changing input leaves LIF neurons unevenly ready to spike, and their error follows.

    Left: the state discrepancy, pooled over a run. Right: the RMS difference between spiking
    and non-spiking outputs. Bands are 95% intervals of the mean.
    """
    trials = results["sines"]
    labels = {"ks_statistic": "State discrepancy (KS statistic)", "rmse": "RMSE"}
    long = trials.melt("frequency", list(labels), var_name="measure")
    curves = mean_curves(long, series="measure", x="frequency", y="value")
    fig, pair = panels(1, 2, height=2.9)
    for axes, (name, label) in zip(pair, labels.items(), strict=True):
        draw_curves(axes, curves[curves.series == name], marker="o", markersize=2.5)
        axes.set(xlabel="Frequency (Hz)", ylabel=label, ylim=(0, None))
    correlation = f"Pearson R = {trials.ks_statistic.corr(trials.rmse):.2f}"
    pair[1].text(0.95, 0.05, correlation, ha="right", transform=pair[1].transAxes)
    return Drawing(fig, curves)

from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.stats import gaussian_kde, norm

from spikedyn.kit import Drawing, Results, curve, draw_curves, figure, letter, mean_curves, panels
from spikedyn.kit.style import BLACK, BLUE, GREEN, ORANGE, PURPLE, WIDTH

_PHASES = {"Transient": PURPLE, "Mixed": GREEN}
_IDEAL: dict[str, Any] = {"color": GREEN, "linestyle": "--", "label": "$x$"}
_RATE: dict[str, Any] = {"color": BLUE, "label": r"$\hat{x}$"}


def _strips(voltage: Axes, refractory: Axes, states: pd.DataFrame) -> None:
    for axes, name, scale in [(voltage, "voltage", 1), (refractory, "refractory_time", 1000)]:
        traces = scale * states.pivot_table(name, index="time", columns="neuron")
        axes.set_prop_cycle(color=sns.color_palette("colorblind"))
        axes.plot(traces, linewidth=0.6, alpha=0.55, rasterized=True)
        axes.tick_params(bottom=False, labelbottom=False)
        axes.spines.bottom.set_visible(False)
    voltage.set(ylabel="Voltage", title="Example simulation")
    refractory.set_ylabel("Refractory\n(ms)")


def _response(axes: Axes, rows: pd.DataFrame, band: float) -> list[pd.DataFrame]:
    rows = rows.iloc[:: max(len(rows) // 3000, 1)]
    spiking = {"color": ORANGE, "linewidth": 1, "label": r"$\mathbf{d}^T a$"}
    looks: dict[str, dict[str, Any]] = {"spiking": spiking, "rate": _RATE, "ideal": _IDEAL}
    for name, look in looks.items():
        axes.plot(rows.time, rows[name], **look)
    end = rows.time.max()
    axes.set(xlabel="Time (s)", ylabel="Output", xlim=(0, 1.001 * end))
    axes.legend(loc="upper left")
    late = rows[rows.time.between(0.45 * end, 0.6 * end)]
    gaps = {
        "(b)": (rows.iloc[int(0.7 * len(rows))], "ideal"),
        "(c)": (late.loc[(late.spiking - late.rate).idxmax()], "spiking"),
    }
    arrow = {"color": BLACK, "linewidth": 0.8, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 5}
    for text, (row, other) in gaps.items():
        ends = (row.time, row.rate), (row.time, row[other])
        axes.annotate("", *ends, arrowprops={"arrowstyle": "<->", **arrow})
        axes.annotate(text, min(ends), (0, -11), textcoords="offset points", ha="center", size=8)
    place: dict[str, Any] = {"transform": axes.get_xaxis_transform(), "size": 8}
    axes.text(1.05 * band, 0.93, "← (d) Transient", **place)
    axes.text(end - 1.05 * band, 0.4, "(d) Mixed →", ha="right", **place)
    return [curve(name, rows.time, rows[name]) for name in looks]


def _distortion(top: Axes, bottom: Axes, rows: pd.DataFrame) -> pd.DataFrame:
    top.plot(rows.x, rows.decoded - rows.x, color=PURPLE)
    top.set(ylabel=r"$\hat{x} - x$", title="Static distortion", xticklabels=[])
    bottom.plot(rows.x, rows.decoded, **_RATE)
    bottom.plot(rows.x, rows.x, **_IDEAL)
    bottom.set(xlabel="$x$", ylabel="Output")
    bottom.legend(loc="upper left")
    return curve("distortion", rows.x, rows.decoded - rows.x)


def _noise(axes: Axes, noise: pd.Series, results: Results) -> list[pd.DataFrame]:
    """The density of the drawn seed's noise, beside a Gaussian and the density over all seeds."""
    error, distances = np.linspace(-4, 4, 201) * noise.std(), results["noise"].ks_statistic
    density, gaussian = gaussian_kde(noise)(error), norm.pdf(error, scale=noise.std())
    axes.fill_between(error, density, color=BLUE, alpha=0.25, linewidth=0)
    axes.plot(error, density, color=BLUE, label=f"One seed, KS = {distances.iloc[0]:.3f}")
    pooled = gaussian_kde(results["noise_samples"].noise)(error)
    axes.plot(error, pooled, color=ORANGE, label=f"All {len(distances)} seeds")
    axes.plot(error, gaussian, ":", color=BLACK, linewidth=1, label="Gaussian")
    axes.set(xlabel=r"$\mathbf{d}^T a - \hat{x}$", ylabel="Density", yticks=[])
    axes.set_ylim(0, 1.3 * axes.get_ylim()[1])  # room for the legend
    axes.legend(loc="upper left", borderaxespad=0, handlelength=1.2)
    densities = {"noise": density, "gaussian": gaussian, "pooled_noise": pooled}
    return [curve(f"{name}_density", error, y) for name, y in densities.items()]


def _discrepancy(
    axes: dict[str, Axes], mixing: pd.DataFrame, states: pd.DataFrame, window: float
) -> list[pd.DataFrame]:
    """The KS statistic of each whole window, and the positions in the first and the last."""
    curves, half = [curve("ks_statistic", mixing.time, mixing.ks_statistic)], window / 2
    half = min(half, mixing.time.max() / 4)
    whole = mixing[mixing.time.between(half, mixing.time.max() - half)]
    axes["ks"].plot(whole.time, whole.ks_statistic, color=BLUE)
    axes["ks"].set(xlabel="Time (s)", ylabel="KS statistic", ylim=(0, None))
    for (name, colour), row in zip(_PHASES.items(), whole.iloc[[0, -1]].itertuples(), strict=True):
        axes["ks"].plot(row.time, row.ks_statistic, "o", color=colour, markersize=5, clip_on=False)
        pooled = states.position[(states.time - row.time).abs() <= window / 2].dropna()
        grid = np.linspace(0, 1, 101)
        density = gaussian_kde(pooled)(grid) if pooled.nunique() > 1 else np.nan * grid
        axes[name].fill_between(grid, density, color=colour, alpha=0.3, linewidth=0)
        axes[name].plot(grid, density, color=colour)
        axes[name].set(xlabel="ISI position", xlim=(0, 1), xticks=[0, 1], yticks=[])
        axes[name].set_ylim(0, 1.45 * np.nan_to_num(density.max(), nan=1))
        axes[name].text(0.5, 0.85, name, ha="center", size=8, transform=axes[name].transAxes)
        curves.append(curve(f"{name.lower()}_density", grid, density))
    axes["Transient"].set(ylabel="Density", title="State discrepancy")
    return curves


@figure(uses=["error_sources.constant"])
def fig_3_3(results: Results) -> Drawing:
    """Three sources of error in a population that steps from rest to a constant value.

    (a) Each neuron's state, and the spiking output beside the non-spiking one and the ideal. The
    first band ends at the first spike. (b) Static distortion: the decoded rates against the ideal.
    (c) The spiking output minus the non-spiking one, after the transient. One run holds only a few
    swings of this noise, so its density usually has several modes, which differ from seed to seed
    and from the thesis's. Pooling all seeds removes them. (d) How far the neurons are from being
    uniformly ready to spike, with their ISI positions at the two dots.
    """
    response, states = results["response"], results["states"]
    p = results.params("response").constant
    fig = Figure(figsize=(WIDTH, 7.2))
    halves: Any = fig.subfigures(2, 1, height_ratios=[1.35, 1])
    upper, lower = halves
    voltage, refractory, output = upper.subplots(3, sharex=True, height_ratios=[1, 1, 3])
    first, second, third = lower.subfigures(1, 3, width_ratios=[1, 0.9, 1.1])
    static, noise = first.subplots(2, height_ratios=[1, 2]), second.subplots()
    mixing = third.subplot_mosaic([list(_PHASES), ["ks", "ks"]], height_ratios=[1, 2])

    band = np.nan_to_num(response.time[response.spiking != 0].min(), nan=p.duration)
    _strips(voltage, refractory, states)
    settled = (response.spiking - response.rate).iloc[round(p.discard / p.dt) :]
    curves = [
        *_response(output, response, band),
        _distortion(static[0], static[1], results["distortion"]),
        *_noise(noise, settled, results),
        *_discrepancy(mixing, results["discrepancy"], states, p.window),
    ]
    noise.set_title(f"Spike noise, t > {p.discard:g} s")
    for axes in (voltage, refractory, output, mixing["ks"]):
        for start, colour in zip((0, p.duration - band), _PHASES.values(), strict=True):
            axes.axvspan(start, start + band, color=colour, alpha=0.15, linewidth=0)
    letter(voltage, static[0], noise, mixing["Transient"])
    return Drawing(fig, pd.concat(curves))


@figure(uses=["error_sources.sines"])
def fig_3_4(results: Results) -> Drawing:
    """A changing input leaves LIF neurons unevenly ready to spike, and their error follows.

    (a) The state discrepancy, pooled over a run, and the RMS difference between spiking and
    non-spiking outputs. (b) One against the other in every trial. Bands are 95% intervals.
    """
    trials = results["sines"]
    looks = {"ks_statistic": ("KS statistic", ORANGE), "rmse": ("RMSE", GREEN)}
    long = trials.melt("frequency", list(looks), var_name="measure")
    curves = mean_curves(long, series="measure", x="frequency", y="value")
    fig, (left, right) = panels(1, 2, height=2.8)
    twin = left.twinx()
    twin.spines.right.set_visible(True)
    for axes, side, (name, (label, colour)) in zip(
        (left, twin), ("left", "right"), looks.items(), strict=True
    ):
        draw_curves(axes, curves[curves.series == name], {name: label}, colours={name: colour})
        axes.legend(loc=f"upper {side}", handlelength=1, borderaxespad=0.1)
    left.set(xlabel="Frequency (Hz)", ylabel="KS statistic")
    sns.regplot(trials, x="ks_statistic", y="rmse", marker="+", truncate=False, seed=0, ax=right)
    right.set(xlabel="KS statistic", ylabel="RMSE")
    correlation = f"R = {trials.ks_statistic.corr(trials.rmse):.2f}"
    right.text(0.05, 0.92, correlation, transform=right.transAxes)
    letter(left, right)
    return Drawing(fig, pd.concat([curves, curve("trials", trials.ks_statistic, trials.rmse)]))

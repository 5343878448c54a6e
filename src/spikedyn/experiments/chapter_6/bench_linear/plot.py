from collections.abc import Mapping

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from spikedyn.kit import (
    Drawing,
    Results,
    curve,
    draw_curves,
    estimate,
    figure,
    letter,
    mean_curves,
    panels,
    published_curves,
    style,
    table,
)

_LABELS = {
    "esn": "ESN",
    "lsm": "LSM",
    "nef_rate_lif": "NEF, rate LIF",
    "nef_rate_tanh": "NEF, rate tanh",
    "nef_spiking_lif": "NEF, spiking LIF",
}
_AUTOCORRELATION = {
    "esn": "ESN",
    "lsm": "LSM",
    "sigmoid_dn": "Sigmoid DN",
    "spiking_dn": "Spiking DN",
}
_COLOURS = {
    **style.METHODS,
    "nef_rate_lif": style.METHODS["dn_rate_lif"],
    **dict.fromkeys(["nef_rate_tanh", "sigmoid_dn"], style.METHODS["dn_rate"]),
    **dict.fromkeys(["nef_spiking_lif", "spiking_dn"], style.METHODS["dn"]),
}
_MARKERS = dict(zip(_LABELS, [("o", 6), ("*", 7), (".", 5), ("s", 6), ("D", 5.5)], strict=True))
_HYPERPARAMETERS = [
    "gain",
    "radius",
    "tau_readout",
    "tau_recurrent",
    "reg_readout",
    "reg_recurrent",
    "order",
]


def _draw(axes: Axes, curves: pd.DataFrame, figure_id: str, scale: float = 1) -> None:
    """Our curves with the thesis's markers, and the published ones."""
    for method, (marker, size) in _MARKERS.items():
        line = {"marker": marker, "markersize": scale * size, "markeredgewidth": 0}
        draw_curves(axes, curves[curves.series == method], _LABELS, colours=_COLOURS, **line)
    for method, rows in published_curves(figure_id).groupby("series"):
        axes.plot(rows.x, rows.y, color=_COLOURS[method], zorder=1.5, **style.PUBLISHED)
    axes.plot([], [], color="0.3", label="published", **style.PUBLISHED)


@figure(uses=["bench_linear.benchmark"])
def fig_6_11(results: Results) -> Drawing:
    """Linear readouts of one reservoir per method, trained to delay noisy band-limited noise.

    Bands are 95% intervals of the mean. The target is the delayed input, with the full-spectrum
    noise that was added to it: that sets the floor near 0.1, and its level was chosen to match
    the published floor.
    """
    trials, p = results["trials"], results.params("trials")
    trials = trials.assign(ms=(1000 * trials.delay).round(6))
    curves = mean_curves(trials, series="method", x="ms", y="nrmse")
    fig, axes = panels(height=3.8)
    _draw(axes, curves, "fig_6_11")
    axes.set(xlabel="Delay time (ms)", ylabel="NRMSE", title="Reservoirs on time delays")
    sns.despine(ax=axes, offset=6)
    title = f"{p.n_neurons:,} neurons" + ", retuned" * (p.hyperparameters == "searched")
    fig.legend(loc="outside right upper", title=title, alignment="left")
    return Drawing(fig, curves)


@figure(uses=["bench_linear.timing"])
def fig_6_12(results: Results) -> Drawing:
    """The cost of a step: a dense reservoir's grows as n², and the NEF's as n at most.

    (a) On Nengo, as in the thesis. The published times are from another machine, and are taken to
    be of 1,000 steps. (b) On the compiled engine, which has little fixed cost and skips the
    weights of neurons that did not spike. Bands are 95% intervals over runs of one network.
    """
    times, p = results["step_times"], results.params("step_times")
    times = times.assign(ms=1000 * times.step_seconds)
    on_nengo, compiled = (
        mean_curves(times[times.backend == engine], series="method", x="size", y="ms")
        for engine in ("nengo", "compiled")
    )
    fig = Figure(figsize=(style.WIDTH, 3.9))
    axes = fig.subplot_mosaic("ak;ab", width_ratios=[3, 1], height_ratios=[1, 1.1])
    main, small = axes["a"], axes["b"]
    _draw(main, on_nengo, "fig_6_12", scale=0.85)
    title = "Simulation efficiency on Nengo" + ", retuned" * (p.hyperparameters == "searched")
    main.set(title=title, xlabel="Reservoir size", ylabel="CPU time per time step (ms)")
    main.set(xlim=(0, None), ylim=(-0.15, max(4.2, 1.03 * on_nengo.y.max())))
    main.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    sns.despine(ax=main, offset=6)
    draw_curves(small, compiled, colours=_COLOURS)
    small.set(title="Compiled (ms)", xlabel="Reservoir size", xscale="log", yscale="log")
    for axis in (small.xaxis, small.yaxis):
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter("")
    axes["k"].set_axis_off()
    axes["k"].legend(*main.get_legend_handles_labels(), loc="upper left", borderaxespad=0)
    letter(main, small)
    return Drawing(
        fig, pd.concat([on_nengo, compiled.assign(series=compiled.series + "_compiled")])
    )


@table(uses=["bench_linear.validation"])
def table_6_1(results: Results) -> pd.DataFrame:
    """The linear benchmark's published hyperparameters, beside the best of our search.

    The NRMSE is ours in both cases: the mean at the delay that the search optimises, with its 95%
    interval, on seeds that the search never saw. Time constants are in seconds.
    """
    rows = []
    for (method, source), trials in results["validation"].groupby(["method", "source"], sort=False):
        values = trials[_HYPERPARAMETERS].iloc[0]
        error = zip(("nrmse", "low", "high", "trials"), estimate(trials.nrmse), strict=True)
        rows.append({"method": _LABELS[method], "source": source, **values, **dict(error)})
    return pd.DataFrame(rows).astype({"order": "Int64"})


@figure(
    uses=[
        "bench_linear.search",
        "bench_linear.validation",
        "bench_autocorrelation.search",
        "bench_autocorrelation.validation",
    ]
)
def search_progress(results: Results) -> Drawing:
    """The best loss so far in each Hyperopt search; dots are single evaluations.

    Each starts from the published values, which for the autocorrelation were tuned at 30 Hz; the
    LSM has none there, and starts from those for the delay. To the right of each search are the
    errors on held-out seeds, of its best values and of those that it started from.
    """
    searches = results["bench_autocorrelation/evaluations"].groupby("cutoff", sort=False)
    held_out = results["bench_autocorrelation/validation"]
    held_out = held_out.assign(nrmse=held_out.nrmse_filtered).groupby("cutoff")
    fig, (row,) = panels(1, 1 + len(searches), height=3.6, sharey=True, squeeze=False)
    curves = _progress(row[0], "linear", results["evaluations"], results["validation"], _LABELS)
    row[0].set(title="Delay", ylabel="NRMSE", yscale="log")
    row[0].yaxis.set_major_formatter("{x:g}")
    for axes, (cutoff, rows) in zip(row[1:], searches, strict=True):
        name = f"autocorrelation_{cutoff:g}hz"
        curves += _progress(axes, name, rows, held_out.get_group(cutoff), _AUTOCORRELATION)
        axes.set(title=f"Autocorrelation, {cutoff:g} Hz")
    row[0].plot([], [], "o", color="0.3", label="held out: searched")
    row[0].plot([], [], "D", color="0.3", markerfacecolor="none", label="held out: published")
    row[0].plot([], [], ":", color=style.GREY, label="answering zero")
    handles, labels = row[0].get_legend_handles_labels()
    labels[list(_LABELS).index("nef_rate_tanh")] = "NEF, rate tanh or sigmoid"
    fig.legend(handles, labels, loc="outside lower center", ncols=4)
    letter(*row)
    return Drawing(fig, pd.concat(curves))


def _progress(
    axes: Axes, name: str, searches: pd.DataFrame, held_out: pd.DataFrame, labels: Mapping[str, str]
) -> list[pd.DataFrame]:
    curves, last = [], searches.evaluation.max()
    for index, (method, label) in enumerate(labels.items()):
        rows, colour = searches[searches.method == method], _COLOURS[method]
        if rows.empty:
            continue
        best = rows.loss.cummin().ffill()
        axes.step(rows.evaluation, best, where="post", color=colour, label=label)
        axes.plot(rows.evaluation, rows.loss, ".", color=colour, alpha=0.3, markersize=3)
        curves.append(curve(f"{name}/{method}", rows.evaluation, best))
        x = last * (1.1 + 0.06 * index)
        for source, marker, face in (("searched", "o", colour), ("published", "D", "none")):
            trials = held_out[(held_out.method == method) & (held_out.source == source)]
            error = estimate(trials.nrmse)
            axes.plot(x, error.value, marker, color=colour, markerfacecolor=face)
            curves.append(curve(f"{name}/{method}/held_out_{source}", np.nan, *error[:3]))
    axes.axvline(1.04 * last, color=style.GREY, linewidth=0.5)
    ticks = MaxNLocator(4, integer=True).tick_values(0, last)
    axes.set(xlabel="Evaluations", xticks=[tick for tick in ticks if tick <= last])
    axes.axhline(1, color=style.GREY, linestyle=":", zorder=0)
    return curves

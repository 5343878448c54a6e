from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from spikedyn.kit import (
    Drawing,
    Results,
    curve,
    draw_curves,
    estimate,
    figure,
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
_AUTOCORRELATION = {"esn": "ESN", "sigmoid_dn": "Sigmoid DN", "spiking_dn": "Spiking DN"}
_HYPERPARAMETERS = [
    "gain",
    "radius",
    "tau_readout",
    "tau_recurrent",
    "reg_readout",
    "reg_recurrent",
    "order",
]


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
    draw_curves(axes, curves, _LABELS, published_curves("fig_6_11"), marker="o", markersize=3)
    axes.set(xlabel="Delay (ms)", ylabel="NRMSE", yscale="log")
    axes.yaxis.set_major_formatter("{x:g}")
    axes.set_yticks([0.2, 0.3, 0.5], ["0.2", "0.3", "0.5"], minor=True)
    axes.set_title(
        f"{p.n_neurons:,} neurons, {p.cutoff:g} Hz noise, {p.hyperparameters} hyperparameters"
    )
    fig.legend(loc="outside right center")
    return Drawing(fig, curves)


@figure(uses=["bench_linear.timing"])
def fig_6_12(results: Results) -> Drawing:
    """The cost of a step: a dense reservoir's grows as n², and the NEF's as n at most.

    Bands are 95% intervals over repeated runs of one network. The published times are from
    another machine, and are taken to be of 1,000 steps. The compiled engine skips the weights of
    neurons that did not spike.
    """
    times, p = results["step_times"], results.params("step_times")
    times = times.assign(ms=1000 * times.step_seconds)
    fig, (left, right) = panels(1, 2, height=3.8, sharey=True)
    on_nengo, compiled = (
        mean_curves(times[times.backend == engine], series="method", x="size", y="ms")
        for engine in ("nengo", "compiled")
    )
    draw_curves(left, on_nengo, _LABELS, published_curves("fig_6_12"))
    draw_curves(right, compiled)
    left.set(title="Nengo", xlabel="Neurons", ylabel="CPU time per step (ms)", yscale="log")
    right.set(title="Compiled engine", xlabel="Neurons")
    left.yaxis.set_major_formatter("{x:g}")
    fig.legend(*left.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    fig.suptitle(f"{p.hyperparameters.capitalize()} hyperparameters")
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

    To the right of each search are the errors on held-out seeds, of its best hyperparameters and
    of the published ones. Those for the autocorrelation were tuned at 30 Hz.
    """
    searches = results["bench_autocorrelation/evaluations"].groupby("cutoff", sort=False)
    held_out = results["bench_autocorrelation/validation"]
    held_out = held_out.assign(nrmse=held_out.nrmse_filtered).groupby("cutoff")
    fig, (row,) = panels(1, 1 + len(searches), height=4.2, sharey=True, squeeze=False)
    curves = _progress(row[0], "linear", results["evaluations"], results["validation"], _LABELS)
    row[0].set(title="Delay", ylabel="NRMSE", yscale="log")
    row[0].yaxis.set_major_formatter("{x:g}")
    for axes, (cutoff, rows) in zip(row[1:], searches, strict=True):
        name = f"autocorrelation_{cutoff:g}hz"
        curves += _progress(axes, name, rows, held_out.get_group(cutoff), _AUTOCORRELATION)
        axes.set(title=f"Autocorrelation, {cutoff:g} Hz")
    (ours,) = row[0].plot([], [], "o", color=style.GREY)
    (theirs,) = row[0].plot([], [], "D", color=style.GREY, markerfacecolor="none")
    labels = ["held out: searched values", "held out: published values"]
    fig.legend([ours, theirs], labels, loc="outside upper center", ncols=2)
    return Drawing(fig, pd.concat(curves))


def _progress(
    axes: Axes, name: str, searches: pd.DataFrame, held_out: pd.DataFrame, labels: Mapping[str, str]
) -> list[pd.DataFrame]:
    curves, last = [], searches.evaluation.max()
    for index, (method, label) in enumerate(labels.items()):
        rows, colour = searches[searches.method == method], style.PALETTE[index]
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
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.2))
    return curves

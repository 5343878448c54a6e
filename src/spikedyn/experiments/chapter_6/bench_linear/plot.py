from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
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
_QUIET = "nef_spiking_lif_quiet"
_LEGEND: dict[str, Any] = {"loc": "outside lower center", "ncols": 3, "fontsize": "large"}
_COLOURS = {
    **style.METHODS,
    "nef_rate_lif": style.METHODS["dn_rate_lif"],
    **dict.fromkeys(["nef_rate_tanh", "sigmoid_dn"], style.METHODS["dn_rate"]),
    **dict.fromkeys(["nef_spiking_lif", "spiking_dn", _QUIET], style.METHODS["dn"]),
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


def _draw(
    axes: Axes, curves: pd.DataFrame, figure_id: str, scale: float = 1, bits: int = 64
) -> None:
    """Our curves with the thesis's markers, and the published ones."""
    labels = {**_LABELS, "esn": "ESN" if bits == 64 else f"ESN, {bits}-bit weights"}
    for method, (marker, size) in _MARKERS.items():
        line = {"marker": marker, "markersize": scale * size, "markeredgewidth": 0}
        draw_curves(axes, curves[curves.series == method], labels, colours=_COLOURS, **line)
    for method, rows in published_curves(figure_id).groupby("series"):
        axes.plot(rows.x, rows.y, color=_COLOURS[method], zorder=1.5, **style.PUBLISHED)
    axes.plot([], [], color="0.3", label="published", **style.PUBLISHED)


@figure(uses=["bench_linear.benchmark", "bench_linear.quiet"])
def fig_6_11(results: Results) -> Drawing:
    """Linear readouts of one reservoir per method, trained to delay noisy band-limited noise.

    Our spiking DN (NEF, spiking LIF) lies above the published one because of the input's RMS, which
    the thesis does not state. The dotted line shows the same networks with a quieter input. Bands
    are 95% intervals of the mean. The target includes the full-spectrum noise that was added to the
    input. That noise sets the floor near 0.1, and we chose its level to match the published floor.
    """
    trials, p = results["trials"], results.params("trials")
    if "quiet_levels" in results:
        quiet = results["quiet_levels"].query("method == 'nef_spiking_lif'")
        trials = pd.concat([trials, quiet.assign(method=_QUIET)])
    trials = trials.assign(ms=(1000 * trials.delay).round(6))
    curves = mean_curves(trials, series="method", x="ms", y="nrmse")
    fig, axes = panels(height=4.8)
    _draw(axes, curves, "fig_6_11", bits=min(trials.get("weight_bits", [64])))
    label = {_QUIET: f"NEF, spiking LIF, RMS {p.levels.quiet_rms:g}"}
    draw_curves(axes, curves[curves.series == _QUIET], label, colours=_COLOURS, linestyle=":")
    title = f"Reservoirs on time delays ({p.n_neurons:,} neurons, input RMS {p.rms:g})"
    title += ", retuned" * (p.hyperparameters == "searched")
    axes.set(xlabel="Delay time (ms)", ylabel="NRMSE", title=title)
    sns.despine(ax=axes, offset=6)
    fig.legend(**_LEGEND)
    return Drawing(fig, curves)


@figure(uses=["bench_linear.timing", "bench_linear.large_timing"])
def fig_6_12(results: Results) -> Drawing:
    """The cost of a step: a dense reservoir's grows as n², and the NEF's as n at most.

    (a) The times on Nengo, as in the thesis. The published times are from another machine, and we
    take them to be for 1,000 steps. (b) The times on the compiled engine, which has little fixed
    cost and skips the weights of neurons that did not spike. There the spiking DN is also timed at
    much larger sizes. Bands are 95% intervals over runs of one network.
    """
    times, p = results["step_times"], results.params("step_times")
    if "large_step_times" in results:
        times = pd.concat([times, results["large_step_times"]]).sort_values("size", kind="stable")
    times = times.assign(ms=1000 * times.step_seconds).sort_values("method", kind="stable")
    on_nengo, compiled = (
        mean_curves(times[times.backend == engine], series="method", x="size", y="ms")
        for engine in ("nengo", "compiled")
    )
    fig, (main, small) = panels(1, 2, height=4.4, width_ratios=[2, 1])
    _draw(main, on_nengo, "fig_6_12", scale=0.85)
    title = "Simulation efficiency on Nengo" + ", retuned" * (p.hyperparameters == "searched")
    main.set(title=title, xlabel="Reservoir size", ylabel="CPU time per time step (ms)")
    main.set(xlim=(0, None), ylim=(-0.15, max(4.2, 1.03 * on_nengo.y.max())))
    main.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    sns.despine(ax=main, offset=6)
    draw_curves(small, compiled, colours=_COLOURS)
    small.set(title="Compiled engine", xlabel="Reservoir size", xscale="log", yscale="log")
    small.yaxis.set_major_formatter("{x:g}")
    fig.legend(*main.get_legend_handles_labels(), **_LEGEND)
    letter(main, small)
    return Drawing(
        fig, pd.concat([on_nengo, compiled.assign(series=compiled.series + "_compiled")])
    )


@table(uses=["bench_linear.validation"])
def table_6_1(results: Results) -> pd.DataFrame:
    """The linear benchmark's published hyperparameters, beside the best of our search.

    We measured the NRMSE in both cases, on seeds that the search never saw. It is the mean at the
    delay that the search optimises, with its 95% interval. Time constants are in seconds.

    At the scale `standard`, a search stops after a few evaluations, and decides nothing. The report
    then shows the recorded run at `full` beside this table.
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

    Each search starts from the published values. For the autocorrelation those were tuned at 30 Hz.
    The LSM has no published values for that task, so it starts from those for the delay. The marks
    to the right of each search are errors on held-out seeds, for its best and its starting values.

    At the scale `standard`, a search stops after a few evaluations, and decides nothing. The report
    then shows the recorded run at `full` beside this figure.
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

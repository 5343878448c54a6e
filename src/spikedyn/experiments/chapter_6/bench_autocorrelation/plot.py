import numpy as np
import pandas as pd
import seaborn as sns

from spikedyn.kit import (
    Drawing,
    Results,
    draw_curves,
    estimate,
    figure,
    letter,
    mean_curves,
    median,
    panels,
    published_claims,
    style,
)

_METHODS = {
    "sigmoid_dn": ("Sigmoid\nDN", style.METHODS["dn_rate"]),
    "spiking_dn": ("Spiking\nDN", style.METHODS["dn"]),
    "esn": ("Tanh\nESN", style.METHODS["esn"]),
    "lsm": ("LIF\nLSM", style.METHODS["lsm"]),
}
_PUBLISHED = ["autocorr_sigmoid", "autocorr_spiking", "autocorr_esn"]


@figure(uses=["bench_autocorrelation.benchmark"])
def bench_autocorrelation(results: Results) -> Drawing:
    """Two Delay Networks (DN), an ESN and a liquid state machine (LSM) compute u(t) u(t - θ).

    (a) The published errors were taken after a lowpass on output and target, which hides most of
    the spike noise. (b) The same trials without the lowpass. (c) The time to build, train and test.
    Dots are trials. Bars are mean errors and median times, with 95% intervals. The LSM has the
    hyperparameters of Table 6.1, because none were published for this task. It is our addition,
    and has fewer trials.
    """
    trials, p = results["trials"], results.params("trials")
    measures = {
        "nrmse_filtered": (f"{1000 * p.error_tau:g} ms lowpass", "NRMSE"),
        "nrmse_unfiltered": ("Unfiltered", "NRMSE"),
        "cpu_seconds": ("Cost of a trial", "CPU time (s)"),
    }
    fig, row = panels(1, 3)
    row[1].sharey(row[0])
    summary = []
    for axes, (measure, (title, unit)) in zip(row, measures.items(), strict=True):
        ticks = []
        for x, method in enumerate(p.methods):
            (label, colour), values = _METHODS[method], trials[trials.method == method][measure]
            # A job's first trial also loads or compiles the simulator.
            value, low, high, n = (median if measure == "cpu_seconds" else estimate)(values)
            axes.bar(x, value, color=colour, alpha=0.35)
            axes.plot(x + np.linspace(-0.25, 0.25, n), values, ".", color=colour, markersize=3)
            axes.vlines(x, low, high, color=style.BLACK)
            ticks.append(f"{label}\n{value:.{3 if value < 1 else 2}f}")
            summary.append((measure, method, value, low, high, n))
        axes.set_xticks(range(len(ticks)), ticks, fontsize=6.5)
        axes.set(title=title, ylabel=unit)
    published, places = published_claims().published[_PUBLISHED], np.arange(len(_PUBLISHED))
    ends = np.add.outer(places, [-0.45, 0.45, np.nan]).ravel()
    row[0].plot(ends, published.repeat(3), color=style.BLACK, label="published", **style.PUBLISHED)
    row[0].margins(y=0.15)
    row[0].legend(loc="upper left")
    fig.suptitle(
        f"θ = {1000 * p.theta:g} ms, {p.cutoff:g} Hz noise, {p.n_neurons:,} neurons"
        + ", retuned" * (p.hyperparameters == "searched")
    )
    letter(*row)
    columns = ["measure", "method", "value", "low", "high", "trials"]
    return Drawing(fig, pd.DataFrame(summary, columns=columns))


@figure(uses=["bench_autocorrelation.scan"])
def bench_esn_radius(results: Results) -> Drawing:
    """The ESN's error in the autocorrelation against its radius, all else as published.

    Each thin line keeps one seed's signals and weights. The thick one is their mean, with its 95%
    interval. The larger the radius, the more nearly linear the tanh units.
    """
    scan, p = results["scan"], results.params("scan")
    curves = mean_curves(scan.assign(method="esn"), "method", "radius", "nrmse_filtered")
    fig, axes = panels()
    axes.axvspan(15, 30, color="0.92", zorder=0, label="the authors' search")
    thin = {"color": style.METHODS["esn"], "linewidth": 0.4, "alpha": 0.5, "legend": False}
    sns.lineplot(
        scan, x="radius", y="nrmse_filtered", units="trial", estimator=None, ax=axes, **thin
    )
    draw_curves(axes, curves, {"esn": "ESN"}, colours=style.METHODS, marker="o", linewidth=2)
    published = p.published.esn.radius, published_claims().published["autocorr_esn"]
    axes.plot(*published, "D", color=style.BLACK, markerfacecolor="white", label="published")
    axes.axhline(1, color=style.GREY, linestyle=":", label="answering zero")
    axes.set(xscale="log", xlabel="Radius", ylabel="Filtered NRMSE", ylim=(0, None))
    axes.set_xticks(curves.x, [f"{radius:.3g}" for radius in curves.x])
    axes.minorticks_off()
    fig.legend(loc="outside right upper")
    return Drawing(fig, curves)

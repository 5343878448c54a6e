import numpy as np
import pandas as pd

from spikedyn.kit import Drawing, Results, estimate, figure, median, panels, published_claims, style

# Each method's label, and the claim that holds its published error.
_METHODS = {
    "sigmoid_dn": ("Sigmoid\nDN", "autocorr_sigmoid"),
    "spiking_dn": ("Spiking\nDN", "autocorr_spiking"),
    "esn": ("Tanh\nESN", "autocorr_esn"),
}


@figure(uses=["bench_autocorrelation.benchmark"])
def bench_autocorrelation(results: Results) -> Drawing:
    """Two Delay Networks (DN) and an echo state network (ESN) compute u(t) u(t - θ).

    The published errors were taken after a lowpass on output and target (left), which hides most
    of the spike noise; the middle panel has the same trials without it. Times include building,
    training and testing. Dots are trials; bars are mean errors and median times, with 95%
    intervals.
    """
    trials, p = results["trials"], results.params("trials")
    measures = {
        "nrmse_filtered": (f"After a {1000 * p.error_tau:g} ms lowpass", "NRMSE"),
        "nrmse_unfiltered": ("Unfiltered", "NRMSE"),
        "cpu_seconds": ("Cost of a trial", "CPU time (s)"),
    }
    fig, row = panels(1, 3)
    row[1].sharey(row[0])
    summary = []
    for axes, (measure, (title, unit)) in zip(row, measures.items(), strict=True):
        ticks = []
        for x, (method, colour) in enumerate(zip(_METHODS, style.PALETTE, strict=False)):
            values = trials[trials.method == method][measure]
            # A job's first trial also loads or compiles the simulator.
            value, low, high, n = (median if measure == "cpu_seconds" else estimate)(values)
            axes.bar(x, value, color=colour, alpha=0.35)
            axes.plot(x + np.linspace(-0.25, 0.25, n), values, ".", color=colour, markersize=3)
            axes.vlines(x, low, high, color=style.BLACK)
            ticks.append(f"{_METHODS[method][0]}\n{value:.3g}")
            summary.append((measure, method, value, low, high, n))
        axes.set_xticks(range(len(ticks)), ticks)
        axes.set(title=title, ylabel=unit)
    published = published_claims().published[[claim for _, claim in _METHODS.values()]]
    places = np.arange(len(published))
    row[0].hlines(published, places - 0.45, places + 0.45, style.BLACK, ":", label="published")
    row[0].legend(loc="upper left")
    fig.suptitle(
        f"θ = {1000 * p.theta:g} ms, {p.cutoff:g} Hz noise, {p.n_neurons:,} neurons, "
        f"{p.hyperparameters} hyperparameters"
    )
    columns = ["measure", "method", "value", "low", "high", "trials"]
    return Drawing(fig, pd.DataFrame(summary, columns=columns))

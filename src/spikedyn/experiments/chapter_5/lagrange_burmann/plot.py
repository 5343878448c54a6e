import pandas as pd
from matplotlib.ticker import MaxNLocator

from spikedyn.kit import Drawing, Results, curve, figure, letter, panels, style

SYNAPSES = {
    "alpha": "Alpha",
    "double_exp": "Double exponential",
    "delayed_lowpass": "Delayed lowpass",
}
FORMS = {
    "series": ("Truncated series (Eq. 5.25)", style.ORANGE),
    "pade": ("Its Padé approximant", style.BLUE),
}


@figure()
def extra_lagrange_burmann(results: Results) -> Drawing:
    """Inverting a synapse's series maps a delay onto it, with an error that falls with the order.

    The system is linear and has no neurons. Its error is the largest error of its frequency
    response below the cutoff. A cross marks an unstable loop, which diverges however small that
    error is.
    """
    trials, p = results["trials"], results.params("trials")
    fig, row = panels(1, 3, height=3, sharey=True)
    curves = []
    for axes, (synapse, title) in zip(row, SYNAPSES.items(), strict=True):
        for form, (label, colour) in FORMS.items():
            rows = trials[(trials.synapse == synapse) & (trials.form == form)].sort_values("order")
            stable = rows.growth < 0
            axes.semilogy(rows.order, rows.error, color=colour, linewidth=1, label=label)
            axes.plot(rows.order[stable], rows.error[stable], "o", color=colour, markersize=5)
            axes.plot(rows.order[~stable], rows.error[~stable], "x", color=colour, ms=6, mew=1.5)
            curves += [
                curve(f"{synapse} {form} {y}", rows.order, rows[y]) for y in ("error", "growth")
            ]
        axes.set(xlabel="Order of the mapping", title=title)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    row[0].plot([], [], "o", color="0.3", markersize=5, label="stable")
    row[0].plot([], [], "x", color="0.3", markersize=6, markeredgewidth=1.5, label="unstable")
    row[0].set_ylabel(f"Largest error up to {p.cutoff:g} Hz")
    fig.legend(*row[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    letter(*row)
    return Drawing(fig, pd.concat(curves))

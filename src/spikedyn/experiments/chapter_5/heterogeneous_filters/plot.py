import pandas as pd

from spikedyn.kit import Drawing, Results, curve, draw_curves, figure, letter, mean_curves, panels
from spikedyn.kit.style import BLACK, PALETTE

FILTERS = {"heterogeneous": "A filter per neuron", "shared": "The best shared filter"}


@figure()
def extra_heterogeneous_filters(results: Results) -> Drawing:
    """With a different bandpass for each neuron, a layer with no recurrence recalls its input.

    The same neurons cannot do so behind one shared bandpass, even though the best of several
    bandpasses is chosen for each delay and seed. (a) The recall of fresh input at one delay.
    (b) The test error at each delay, as means with 95% intervals.
    """
    errors, traces, p = results["errors"], results["traces"], results.params("errors")
    best = errors.loc[errors.groupby(["filters", "trial", "delay"]).nrmse.idxmin()]
    curves = [mean_curves(best, series="filters", x="delay", y="nrmse")]
    fig, (left, right) = panels(1, 2, width_ratios=(3, 2))
    draw_curves(right, curves[0], FILTERS)
    right.set(xlabel="Delay (s)", ylabel="NRMSE", ylim=(0, None))

    drawn = best[(best.trial == 0) & (best.delay == p.drawn_delay)][["filters", "resonance"]]
    shown = traces[traces.time <= 10 / p.cutoff].merge(drawn)
    for (filters, trace), colour in zip(shown.groupby("filters"), PALETTE, strict=False):
        left.plot(trace.time, trace.y, color=colour, linewidth=1)
        curves.append(curve(f"{filters} output", trace.time, trace.y))
    left.plot(trace.time, trace.target, "--", color=BLACK, linewidth=1, label="Target")
    curves.append(curve("target", trace.time, trace.target))
    left.set(xlabel="Time (s)", ylabel="Decoded value", title=f"Delay of {p.drawn_delay:g} s")
    fig.legend(loc="outside upper center", ncols=3)
    letter(left, right)
    return Drawing(fig, pd.concat(curves))

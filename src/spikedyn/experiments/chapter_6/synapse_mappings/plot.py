import numpy as np
import pandas as pd
from matplotlib import colormaps

from spikedyn.kit import (
    Drawing,
    Results,
    curve,
    draw_curves,
    figure,
    mean_curves,
    panels,
    published_curves,
)
from spikedyn.kit.style import BLACK, GREY, PALETTE

MAPPINGS = {"principle_3": "Principle 3", "extension": "Extension"}
SYNAPSES = {
    "lowpass": "Lowpass",
    "delayed_lowpass": "Delayed lowpass",
    "double_exp": "Double exponential",
}


@figure(uses=["synapse_mappings.time_steps", "synapse_mappings.responses"])
def fig_6_20(results: Results) -> Drawing:
    """Principle 3 fails when it ignores the time step or an axonal delay; the extensions do not.

    Left: the error of a spiking delay by time step, as means with 95% intervals. The dashed line
    marks Nengo's default step. Right: the error in frequency response on a delayed lowpass, from
    low orders (light) to high (dark). Raising the order helps the extension and harms Principle 3.
    """
    trials = results["time_steps"].assign(dt=lambda rows: (1000 * rows.dt).round(9))
    curves = [mean_curves(trials, series="mapping", x="dt", y="nrmse")]
    fig, (left, right) = panels(1, 2)
    draw_curves(left, curves[0], MAPPINGS, published_curves("fig_6_20"))
    left.axvline(1, color=GREY, linestyle="--", linewidth=0.8)
    left.set(xlabel="Time step (ms)", ylabel="NRMSE", title="Discrete lowpass", ylim=(0, None))
    left.legend()

    errors = results["order_errors"]
    for mapping, hue in zip(MAPPINGS, ("Blues", "Oranges"), strict=True):
        orders = errors[errors.mapping == mapping].groupby("order")
        colours = colormaps[hue](np.linspace(0.9, 0.3, len(orders)))[::-1]
        for (q, rows), colour in zip(orders, colours, strict=True):
            named = q in (errors.order.min(), errors.order.max())
            label = f"{MAPPINGS[mapping]}, q = {q}" if named else None
            right.plot(rows.frequency_times_theta, rows.error, color=colour, lw=0.8, label=label)
            curves.append(curve(f"{mapping} q={q}", rows.frequency_times_theta, rows.error))
    right.set(xlabel="Frequency × θ", ylabel="Absolute error", title="Delayed lowpass")
    right.set_yscale("log")
    right.set_ylim(bottom=1e-14)
    right.margins(x=0)
    right.legend(loc="lower right")
    return Drawing(fig, pd.concat(curves))


@figure(uses=["synapse_mappings.synapses", "synapse_mappings.responses"])
def fig_6_21(results: Results) -> Drawing:
    """A delay is most accurate when it is built on synapses that have a delay of their own.

    Left: each mapping's error in frequency response; the triangle marks the highest frequency
    of the input on the right. Right: spiking networks with one seed, whose NRMSE the legend
    gives beside the median over all seeds.
    """
    errors, traces, trials = results["synapse_errors"], results["traces"], results["synapses"]
    p = results.params("traces").synapses
    fig, (left, right) = panels(1, 2, height=3.4, width_ratios=(1, 2))
    right.plot(traces.time, traces.ideal, "--", color=BLACK, linewidth=0.8, zorder=3, label="Ideal")
    curves = [curve("ideal", traces.time, traces.ideal)]
    for (name, label), colour in zip(SYNAPSES.items(), PALETTE, strict=False):
        rows, nrmse = errors[errors.synapse == name], trials[trials.synapse == name].nrmse
        left.plot(rows.frequency_times_theta, rows.error, color=colour)
        label = f"{label}: NRMSE {nrmse.iloc[0]:.2f} (median of {len(nrmse)}: {nrmse.median():.2f})"
        depth = 2 - nrmse.iloc[0]  # the noisiest trace goes behind
        right.plot(traces.time, traces[name], color=colour, lw=0.7, zorder=depth, label=label)
        curves.append(curve(f"{name} error", rows.frequency_times_theta, rows.error))
        curves.append(curve(name, traces.time, traces[name]))
    left.plot(p.cutoff * p.theta, 0, "v", color=BLACK, markersize=6, clip_on=False, zorder=3)
    left.set(xlabel="Frequency × θ", ylabel="Absolute error", ylim=(0, None))
    left.margins(x=0)
    right.set(xlabel="Time (s)", ylabel="Output", xlim=(0, p.duration))
    fig.legend(loc="outside upper center", ncols=2)
    return Drawing(fig, pd.concat(curves))

import numpy as np
import pandas as pd
import seaborn as sns

from spikedyn.kit import (
    Drawing,
    Results,
    curve,
    draw_curves,
    figure,
    letter,
    mean_curves,
    panels,
    published_curves,
    style,
)

MAPPINGS = {"principle_3": "Principle 3", "extension": "Extension"}
SYNAPSES = {
    "lowpass": ("Lowpass", style.GREEN),
    "double_exp": ("Double exponential", style.PURPLE),
    "delayed_lowpass": ("Delayed lowpass", style.RED),
}


@figure(uses=["synapse_mappings.time_steps", "synapse_mappings.responses"])
def fig_6_20(results: Results) -> Drawing:
    """Principle 3 fails when it ignores the time step or an axonal delay; the extensions do not.

    (a) The error of a spiking delay against the time step, as means with 95% intervals. The
    vertical line marks Nengo's default step. Our curve for Principle 3 departs from the published
    one where that mapping is unstable, and only the neurons' saturation limits the error. At 1 ms
    ours agrees with the thesis's text and with reruns of the author's program, and the published
    curve agrees with neither. We did not find the setting that gave that curve.
    (b) The error in frequency response on a delayed lowpass, from low orders (light) to high
    (dark). Our coefficients for the extension are exact. Its curves therefore fall below the
    thesis's at low frequencies, and some have a narrow peak that the thesis's lack.
    """
    trials = results["time_steps"].assign(dt=lambda rows: (1000 * rows.dt).round(9))
    curves = [mean_curves(trials, series="mapping", x="dt", y="nrmse")]
    fig, (left, right) = panels(1, 2, height=2.9)
    colours = {"principle_3": style.RED, "extension": style.BLUE}
    published = published_curves("fig_6_20")
    draw_curves(left, curves[0], MAPPINGS, published, colours=colours, marker="o", markersize=3.5)
    left.axvline(1, ymax=0.72, color="0.25", linestyle="--", linewidth=1)
    left.set(xlabel="Time step (ms)", ylabel="NRMSE", title="Discrete lowpass", xlim=(0, None))
    left.legend(loc="upper left")

    errors = results["order_errors"]
    for mapping, hue in zip(MAPPINGS, ("rocket", "mako"), strict=True):
        orders = errors[errors.mapping == mapping].groupby("order")
        shades = sns.color_palette(hue, as_cmap=True)(np.linspace(0.85, 0.15, len(orders)))
        for i, ((q, rows), colour) in enumerate(zip(orders, shades, strict=True)):
            label = MAPPINGS[mapping] if i == len(orders) // 2 else None
            right.plot(rows.frequency_times_theta, rows.error, color=colour, lw=0.8, label=label)
            curves.append(curve(f"{mapping} q={q}", rows.frequency_times_theta, rows.error))
    right.set(xlabel="Frequency × θ", ylabel="Absolute error", title="Delayed lowpass")
    right.set(yscale="log", ylim=(1e-6, max(1e16, errors.error.max())))
    right.set_yticks(10.0 ** np.arange(-2, 15, 4))
    right.legend(loc="upper right", title=f"q = {errors.order.min()} to {errors.order.max()}")
    letter(left, right)
    return Drawing(fig, pd.concat(curves))


@figure(uses=["synapse_mappings.synapses", "synapse_mappings.responses"])
def fig_6_21(results: Results) -> Drawing:
    """A delay is most accurate when it is built on synapses that have a delay of their own.

    (a) Each mapping's error in frequency response; the triangle marks the input's highest
    frequency in (b). (b) Spiking networks in the first trial. The legend gives that trial's NRMSE,
    and the median of all trials.
    """
    errors, traces, trials = results["synapse_errors"], results["traces"], results["synapses"]
    p = results.params("traces").synapses
    fig, (left, right) = panels(1, 2, height=3.2, width_ratios=(1, 1.6))
    ideal = {"color": style.METHODS["ideal"], "linestyle": "--", "zorder": 3}
    left.plot([0, errors.frequency_times_theta.max()], [0, 0], label="Ideal", **ideal)
    right.plot(traces.time, traces.ideal, **ideal)
    curves = [curve("ideal", traces.time, traces.ideal)]
    for name, (label, colour) in SYNAPSES.items():
        rows, nrmse = errors[errors.synapse == name], trials[trials.synapse == name].nrmse
        label = f"{label}: NRMSE {nrmse.iloc[0]:.2f} (median of {len(nrmse)}: {nrmse.median():.2f})"
        left.plot(rows.frequency_times_theta, rows.error, color=colour, label=label)
        right.plot(traces.time, traces[name], color=colour, linewidth=0.7)
        curves.append(curve(f"{name} error", rows.frequency_times_theta, rows.error))
        curves.append(curve(name, traces.time, traces[name]))
    left.plot(p.cutoff * p.theta, 0.02, "^k", markersize=5, transform=left.get_xaxis_transform())
    left.set(xlabel="Frequency × θ", ylabel="Absolute error", title="Delay accuracy")
    right.set(xlabel="Time (s)", ylabel="Output")
    right.set_title(f"{p.theta:g} s delay of {p.cutoff:g} Hz white noise")
    fig.legend(loc="outside lower center", ncols=2)
    letter(left, right)
    return Drawing(fig, pd.concat(curves))

import numpy as np
import pandas as pd

from spikedyn.kit import Drawing, Results, curve, figure, panels
from spikedyn.kit.style import BLACK, BLUE, ORANGE


@figure()
def fig_3_1(results: Results) -> Drawing:
    """A spiking integrator with no input is chaotic, yet holds its value.

    Left: two runs of one network, the second nudged at the start. Right: the distance between
    their voltages grows exponentially, and the decoded states part only once it is large enough
    to move a spike. Distances of exactly zero are not drawn.
    """
    rows, p = results["divergence"], results.params("divergence").integrator
    exponent = results["integrator"].exponent.iloc[0]
    fig, (left, right) = panels(1, 2)
    left.plot(rows.time, rows["first"], label="Undisturbed", linewidth=0.8)
    left.plot(rows.time, rows.second, "--", label=f"Nudged by {p.perturbation:g}", linewidth=0.8)
    left.set(xlabel="Time (s)", ylabel="Decoded state x")

    labels = {"voltage_distance": "Voltages, ‖δ‖", "state_distance": "Decoded states, |Δ|"}
    for name, label in labels.items():
        right.plot(rows.time, rows[name].where(rows[name] > 0), label=label, linewidth=0.8)
    apart = rows[(rows.voltage_distance > 0) & (rows.time <= p.fit_until)]
    if len(apart):
        start = apart.iloc[0]
        line = start.voltage_distance * np.exp(exponent * (apart.time - start.time))
        right.plot(apart.time, line, "--", color=BLACK, label=f"λ = {exponent:.1f} / s")
    right.set(xlabel="Time (s)", ylabel="Distance between the runs", yscale="log")
    left.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
    right.legend(loc="lower right", handlelength=1.3, borderaxespad=0)
    names = ["first", "second", *labels]
    return Drawing(fig, pd.concat(curve(name, rows.time, rows[name]) for name in names))


@figure()
def fig_3_2(results: Results) -> Drawing:
    """An oscillator trained on firing rates gives precisely repeated spike times.

    Left: the state that the recurrent synapses carry. Middle: spikes of a random sample of the
    neurons, in the order of their encoders' angles. Right: a detail of the first cycle, and the
    second cycle moved back by one period. The first seed whose oscillation lasts is drawn.
    """
    trials = results["oscillator"]
    summary = trials.loc[trials.sustained.idxmax()]
    orbit, spikes = (
        results[name].query(f"trial == {summary.trial}") for name in ("orbit", "spikes")
    )
    fig, (left, middle, right) = panels(1, 3, height=2.9, width_ratios=[1, 1.5, 0.9])
    left.plot(orbit.x1, orbit.x2, linewidth=0.8)
    left.set(xlabel="$x_1$", ylabel="$x_2$", title=f"{summary.frequency:.2f} Hz")
    left.set_aspect("equal", adjustable="datalim")
    middle.plot(spikes.time, spikes.neuron, "|", color=BLACK, markersize=3)
    middle.set(xlabel="Time (s)", ylabel="Neuron", title=f"{summary.rate:.1f} spikes/s per neuron")

    period = 1 / abs(summary.frequency)
    start, width = orbit.time.iloc[0] + period / 3, period / 3
    middle.axvspan(start, start + width, color=BLUE, alpha=0.15, linewidth=0)
    middle.axvspan(start + period, start + period + width, color=ORANGE, alpha=0.2, linewidth=0)
    for cycle, (marker, colour) in enumerate([("o", BLUE), ("|", ORANGE)]):
        time = spikes.time - start - cycle * period
        shown = time.between(0, width)
        look = {"color": colour, "fillstyle": "none", "markersize": 5 + 2 * cycle}
        right.plot(1000 * time[shown], spikes.neuron[shown], marker, **look)
    right.set(xlabel="Time in band (ms)", title="Both bands, overlaid")
    right.yaxis.get_major_locator().set_params(integer=True)
    fig.supxlabel(
        f"The oscillation lasts in {trials.sustained.sum()} of {len(trials)} seeds", size=8
    )
    curves = [curve("orbit", orbit.x1, orbit.x2), curve("spikes", spikes.time, spikes.neuron)]
    return Drawing(fig, pd.concat(curves))

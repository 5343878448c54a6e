from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import ConnectionPatch, Rectangle

from spikedyn.kit import Drawing, Results, curve, figure, letter, panels
from spikedyn.kit.style import BLUE, GREEN, ORANGE, PALETTE, PURPLE

_SHOWN = 0.6  # seconds of the oscillation


@figure(uses=["spike_coding.networks"])
def fig_3_1(results: Results) -> Drawing:
    """The voltages of two copies of a spiking integrator diverge, yet both hold their value.

    (a) Two runs of one network, the second nudged at the start. (b) The difference δ between
    their voltages grows exponentially, with gaps where it is exactly zero. The difference Δ between
    their states is zero until δ moves a spike by one time step (dotted line). How far the
    copies then drift apart varies twentyfold between seeds, and shrinks with the time step. The
    first seed is drawn. At the default root seed it is the one that drifts least, so its Δ is far
    smaller than the thesis's.
    """
    rows, p = results["divergence"], results.params("divergence").integrator
    exponent = results["integrator"].exponent.iloc[0]
    rows["state_difference"] = rows["first"] - rows.second
    fig, (left, right) = panels(1, 2, height=2.7)
    for name, label in {"first": "$x_1$", "second": "$x_2$"}.items():
        left.plot(rows.time, rows[name], label=label, linewidth=0.9, alpha=0.65)
    left.set(xlabel="Time (s)", ylabel="$x(t)$", ylim=(-1, 1))
    left.legend(loc="upper right")

    log = np.log(rows.voltage_distance.where(rows.voltage_distance > 0))
    right.plot(rows.time, log, color="0.45", linewidth=0.9, label="δ")
    apart = rows.time[log.notna() & (rows.time <= p.fit_until)]
    if len(apart):
        line = log[apart.index[0]] + exponent * (apart - apart.iloc[0])
        right.plot(apart, line, "--", color=GREEN, linewidth=2, label=f"λ ≈ {exponent:.1f} s⁻¹")
    moved = rows.time[rows.state_difference != 0].head(1)
    right.vlines(moved, log.min(), 0, color="0.3", linestyle=":", linewidth=0.9)
    right.set(xlabel="Time (s)", ylabel="ln ‖δ(t)‖")
    twin = right.twinx()
    twin.plot(rows.time, rows.state_difference, color=PURPLE, linewidth=0.9, label="Δ")
    reach = max(0.5, 1.05 * rows.state_difference.abs().max())
    twin.set(ylabel="Δ(t)", ylim=(-reach, reach))
    twin.spines.right.set_visible(True)
    right.legend(handles=[*right.lines, *twin.lines], loc="upper left", borderaxespad=0.2)
    letter(left, right)
    names = ["first", "second", "voltage_distance", "state_distance", "state_difference"]
    return Drawing(fig, pd.concat(curve(name, rows.time, rows[name]) for name in names))


def _ticks(axes: Axes, time: pd.Series, neuron: pd.Series, colour: str | list[str]) -> None:
    axes.vlines(time, neuron + 0.3, neuron + 1.7, color=colour, linewidth=0.8)


def _cycles(raster: Axes, inset: Axes, spikes: pd.DataFrame, count: int, period: float) -> None:
    """Box the middle neurons' spikes in two successive periods, and overlay them in the inset."""
    top, bottom = count // 2, int(0.8 * count) + 1
    chosen, (earliest, latest) = spikes[spikes.neuron.between(top, bottom - 1)], raster.get_xlim()
    width = period / 2
    # The first box is centred on the spikes' mean phase, in the first period that shows it whole.
    phase = np.angle(np.exp(2j * np.pi * (chosen.time.to_numpy() - earliest) / period).sum())
    start = earliest + (phase / (2 * np.pi) * period - width / 2) % period
    for cycle, colour in enumerate([GREEN, PURPLE]):
        left = start + cycle * period
        inside = chosen[chosen.time.between(left, left + width)]
        _ticks(inset, inside.time - cycle * period, inside.neuron, colour)
        box = Rectangle((left, top), width, bottom + 1 - top, fill=False, edgecolor=colour)
        raster.add_patch(box)
        for y, edge in [(top, 1 - 0.25 * cycle), (bottom + 1, 0.06 * cycle)]:
            ends = (left + cycle * width, y), (0, edge), raster.transData, inset.transAxes
            link = ConnectionPatch(*ends, color=colour, linestyle="--", linewidth=0.6, alpha=0.6)
            link.set_in_layout(False)
            inset.add_artist(link)
    raster.set_xlim(earliest, max(latest, start + period + 1.05 * width))
    inset.set(xlim=(start, start + width), ylim=(bottom + 1, top), yticks=[])
    inset.spines[:].set_visible(True)
    inset.tick_params(labelcolor=GREEN, labelsize=7)
    later = inset.secondary_xaxis(-0.1, (partial(np.add, period), partial(np.add, -period)))
    later.tick_params(labelcolor=PURPLE, labelsize=7, length=0)
    later.spines[:].set_visible(False)
    later.set_xlabel("Time (s)")


@figure(uses=["spike_coding.networks"])
def fig_3_2(results: Results) -> Drawing:
    """An oscillator trained on firing rates gives precisely repeated spike times.

    (a) The state that the recurrent synapses carry. (b) Spikes of a random sample of the neurons,
    in the order of their encoders' angles. The inset overlays the two boxes, which are one period
    apart. The first seed whose oscillation lasts is drawn.
    """
    trials, p = results["oscillator"], results.params("oscillator").oscillator
    summary = trials.loc[trials.sustained.idxmax()]
    orbit, spikes = (
        results[name].query(f"trial == {summary.trial}") for name in ("orbit", "spikes")
    )
    end = min(p.discard + _SHOWN, p.duration)
    fig, (left, raster, inset) = panels(1, 3, height=3.0, width_ratios=[1, 1.1, 0.42])
    shown = orbit[orbit.time <= end]
    left.plot(shown.time, shown.x1, color=BLUE)
    left.plot(shown.time, shown.x2, color=ORANGE)
    left.set(xlabel="Time (s)", ylabel="$\\mathbf{x}(t)$")
    left.set_title(f"Decoded activity, {summary.frequency:.2f} Hz")

    _ticks(raster, spikes.time, spikes.neuron, [PALETTE[n % 5] for n in spikes.neuron])
    raster.set(xlabel="Time (s)", ylabel="Neuron", xlim=(p.discard, end))
    raster.locator_params("x", prune="upper")
    raster.set_ylim(p.drawn_neurons + 1, 0)
    raster.set_title(f"Spikes of {p.drawn_neurons} / {p.neurons} neurons")
    if summary.sustained and abs(summary.frequency) * (p.duration - p.discard) >= 1:
        _cycles(raster, inset, spikes, p.drawn_neurons, 1 / abs(summary.frequency))
    else:
        inset.set_axis_off()
    letter(left, raster)
    curves = [curve("orbit", orbit.x1, orbit.x2), curve("spikes", spikes.time, spikes.neuron)]
    curves += [curve(name, orbit.time, orbit[name]) for name in ("x1", "x2")]
    return Drawing(fig, pd.concat(curves))

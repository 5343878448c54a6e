"""The steps of nengo-loihi's emulator, as one compiled loop.

The emulator makes a Python object for every spike on every axon. All of its arithmetic is in
integers, so a loop that adds up rows of one weight table gives exactly the same values.
"""

from typing import Any

import numpy as np

from spikedyn.compiled import caching
from spikedyn.hardware.loihi.kernels import spike_generators

# The weight table is dense, so its size is the square of the number of compartments.
_MOST_COMPARTMENTS = 4096
_STATE = ("input", "current", "voltage", "spiked", "ref_count")
_CONSTANTS = ("decay_u", "decay_v", "bias", "vmin", "vmax", "vth", "ref")


def accelerate(sim: Any) -> None:
    """Make a newly built emulator take the steps of its one run in compiled code.

    At each step, a compartment with current u and voltage v receives the sum q of the weights from
    the sources that spiked at the step before. With each quotient rounded towards zero::

        u = u (4095 - decay_u) / 4096 + q
        v = clip(v (4096 - decay_v) / 4096 + u + bias, vmin, vmax)

    The compartment spikes if v > vth, and v is then held at 0 for the refractory period.
    A model that learns, has noise, is large or overflows is left to the emulator's own code.
    """
    from nengo_loihi.builder.discretize import Q_BITS, U_BITS

    emulator = sim.sims["emulator"]
    cells, stock = emulator.compartment, emulator.run_steps
    size = cells.n_compartments
    if emulator.synapses.traces or cells.noise.enabled.any() or size > _MOST_COMPARTMENTS:
        return
    # A row for each compartment, and then for each of the host's spike generators.
    starts = np.cumsum([size, *(source.n_neurons for source in emulator.inputs)])
    table = np.zeros((starts[-1], size), dtype=np.int32)
    for axon, sources in emulator.axons.items():
        _tabulate(table[sources], axon, emulator.synapses)
    for source, start in zip(emulator.inputs, starts, strict=False):
        for axon in source.axons:
            _tabulate(table[start : start + source.n_neurons], axon, emulator.synapses)
    places = np.arange(len(_STATE) * size).reshape(-1, size)
    probed = [
        (output, places[_STATE.index(probe.key), block][part])
        for probe, blocks in emulator.probes.probes.items()
        for output, block, part in zip(
            emulator.probes.outputs[probe], blocks.values(), probe.slice, strict=True
        )
    ]
    if generators := spike_generators.recognize(sim.model):
        sim.sims["host_pre"].run_steps = lambda steps: None

    def run_steps(steps: int) -> None:
        sent = np.zeros((steps + 1, starts[-1] - size), dtype=bool)
        shares = dict(zip(emulator.inputs, np.hsplit(sent, starts[1:] - size), strict=False))
        for source, own in shares.items():
            for t, indices in source.spikes.items():  # they arrive a step later
                own[t][indices] = True
        for source, connection in generators.items():
            shares[source][1:] = spike_generators.spikes(sim.model.host_pre, connection, steps)
        watched = np.concatenate([places[0, :0], *(indices for _, indices in probed)])
        rows = np.empty((steps, len(watched)), dtype=np.int32)
        constants = np.array([getattr(cells, name) for name in _CONSTANTS], dtype=np.int32)
        if not _run(table, constants, sent, watched, rows, 1 << Q_BITS, 1 << U_BITS):
            for source in generators:
                source.spikes.update(enumerate(map(np.flatnonzero, shares[source])))
            return stock(steps)
        emulator.t = steps
        for output, indices in probed:
            output.extend(rows[:, : len(indices)])
            rows = rows[:, len(indices) :]

    emulator.run_steps = run_steps


@caching.kernel()
def _run(
    table: np.ndarray,
    constants: np.ndarray,
    sent: np.ndarray,
    watched: np.ndarray,
    rows: np.ndarray,
    most_input: int,
    most_current: int,
) -> bool:
    """Run from rest, and fill `rows` with the `watched` values. Return False at an overflow."""
    size = table.shape[1]
    state = np.zeros(5 * size, dtype=np.int32)
    q, spiked = state[:size], state[3 * size : 4 * size]
    for t in range(len(rows)):
        for i in range(size):
            q[i] = 0
        for source in range(len(table)):
            if spiked[source] if source < size else sent[t, source - size]:
                for i in range(size):
                    q[i] += table[source, i]
        if not _update(state.reshape(5, size), constants, most_input, most_current):
            return False
        for k in range(len(watched)):
            rows[t, k] = state[watched[k]]
    return True


@caching.kernel()
def _update(state: np.ndarray, constants: np.ndarray, most_input: int, most_current: int) -> bool:
    """Step every compartment. The loops are short and have no branches, so that they vectorise."""
    q, u, v, spiked, resting = state[0], state[1], state[2], state[3], state[4]
    decay_u, decay_v, bias = constants[0], constants[1], constants[2]
    vmin, vmax, vth, refractory = constants[3], constants[4], constants[5], constants[6]
    overflow = False
    for i in range(len(q)):
        u[i] = current = _decay(u[i], 4095 - decay_u[i]) + q[i]
        largest = max(abs(current), abs(current + bias[i]))
        overflow |= (abs(q[i]) >= most_input) | (largest >= most_current)
    for i in range(len(q)):
        voltage = min(max(_decay(v[i], 4096 - decay_v[i]) + u[i] + bias[i], vmin[i]), vmax[i])
        v[i] = 0 if resting[i] else voltage
    for i in range(len(q)):
        voltage, left, full = v[i], resting[i], refractory[i]
        spiked[i] = fired = voltage > vth[i]
        v[i], resting[i] = 0 if fired else voltage, max((full if fired else left) - 1, 0)
    return not overflow


@caching.kernel()
def _decay(x: int, kept: int) -> int:
    """x * kept / 4096, rounded towards zero."""
    return (x * kept + (4095 if x < 0 else 0)) >> 12


def _tabulate(rows: np.ndarray, axon: Any, synapses: Any) -> None:
    """Add to each source's row what one of its spikes delivers along `axon`."""
    synapse = axon.target
    targets = rows[:, synapses.slices[synapse]]
    for row, spike in zip(targets, axon.map_spikes(np.arange(len(rows))), strict=True):
        base = None if spike is None else synapse.axon_compartment_base(spike.axon_idx)
        if base is not None:
            weights, indices = synapse.axon_weights_indices(spike.axon_idx, atom=spike.atom)
            row[base + indices] += weights

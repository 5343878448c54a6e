"""Faster steps for nengo-loihi's emulator, with results equal to the last bit.

The emulator makes a Python object for every spike on every axon. All that it computes is in
integers, so a compiled loop that adds up rows of one table gives the same values. The model, its
rounding and its probes stay the emulator's own, and so does any run that overflows.
"""

from typing import Any

import numpy as np
from numba import njit

# The table is dense, and grows as the square of this.
_MOST_COMPARTMENTS = 4096
_STATE = ("input", "current", "voltage", "spiked", "ref_count")
_CONSTANTS = ("decay_u", "decay_v", "bias", "vmin", "vmax", "vth", "ref")


def accelerate(emulator: Any) -> None:
    """Compile the one run of a new `EmulatorInterface`, unless it learns, is noisy or is large."""
    from nengo_loihi.builder.discretize import Q_BITS, U_BITS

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

    def run_steps(steps: int) -> None:
        sent = np.zeros((steps + 1, starts[-1] - size), dtype=bool)
        for source, start in zip(emulator.inputs, starts - size, strict=False):
            own = sent[:, start:]
            for t, indices in source.spikes.items():  # they arrive a step later
                own[t][indices] = True
        watched = np.concatenate([places[0, :0], *(indices for _, indices in probed)])
        rows = np.empty((steps, len(watched)), dtype=np.int32)
        constants = np.array([getattr(cells, name) for name in _CONSTANTS], dtype=np.int64)
        if not _run(table, constants, sent, watched, rows, 1 << Q_BITS, 1 << U_BITS):
            return stock(steps)
        emulator.t = steps
        for output, indices in probed:
            output.extend(rows[:, : len(indices)])
            rows = rows[:, len(indices) :]

    emulator.run_steps = run_steps


@njit(cache=True)
def _run(
    table: np.ndarray,
    constants: np.ndarray,
    sent: np.ndarray,
    watched: np.ndarray,
    rows: np.ndarray,
    most_input: int,
    most_current: int,
) -> bool:
    """Fill `rows` with the `watched` places of `_STATE`, from rest; False at an overflow."""
    size = table.shape[1]
    state = np.zeros(5 * size, dtype=np.int64)
    q, u, v, spiked, resting = state.reshape(5, size)
    decay_u, decay_v, bias, vmin, vmax, vth, refractory = constants
    for t in range(len(rows)):
        q[:] = 0
        for source in range(len(table)):
            if spiked[source] if source < size else sent[t, source - size]:
                for i in range(size):
                    q[i] += table[source, i]
        for i in range(size):
            # A decay is in 4096ths, and rounds towards zero.
            u[i] = np.sign(u[i]) * (abs(u[i]) * (4095 - decay_u[i]) >> 12) + q[i]
            drive = u[i] + bias[i]
            if abs(q[i]) >= most_input or max(abs(u[i]), abs(drive)) >= most_current:
                return False
            v[i] = np.sign(v[i]) * (abs(v[i]) * (4096 - decay_v[i]) >> 12) + drive
            v[i] = 0 if resting[i] else min(max(v[i], vmin[i]), vmax[i])
            spiked[i] = v[i] > vth[i]
            if spiked[i]:
                v[i], resting[i] = 0, refractory[i]
            resting[i] = max(resting[i] - 1, 0)
        for k in range(len(watched)):
            rows[t, k] = state[watched[k]]
    return True


def _tabulate(rows: np.ndarray, axon: Any, synapses: Any) -> None:
    """Add to each source's row what one of its spikes delivers along `axon`."""
    synapse = axon.target
    targets = rows[:, synapses.slices[synapse]]
    for row, spike in zip(targets, axon.map_spikes(np.arange(len(rows))), strict=True):
        base = None if spike is None else synapse.axon_compartment_base(spike.axon_idx)
        if base is not None:
            weights, indices = synapse.axon_weights_indices(spike.axon_idx, atom=spike.atom)
            row[base + indices] += weights

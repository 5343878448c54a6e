"""Faster spike delivery for nengo-loihi's emulator, with results equal to the last bit.

The emulator makes a Python object for every spike on every axon. Fixed weights are integers, so
adding up rows of one table gives the same sums. Neurons and synapses stay the emulator's own.
"""

from typing import Any

import numpy as np

# The table is dense, and grows as the square of this.
_MOST_COMPARTMENTS = 4096


def accelerate(emulator: Any) -> None:
    """Route the spikes of an `EmulatorInterface` by table, unless it learns or is very large."""
    synapses, compartment = emulator.synapses, emulator.compartment
    size = compartment.n_compartments
    if synapses.traces or size > _MOST_COMPARTMENTS:
        return
    on_chip = np.zeros((size, size), dtype=compartment.dtype)
    for axon, sources in emulator.axons.items():
        _tabulate(on_chip[sources], axon, synapses)
    from_host = {}
    for source in emulator.inputs:
        from_host[source] = np.zeros((source.n_neurons, size), dtype=compartment.dtype)
        for axon in source.axons:
            _tabulate(from_host[source], axon, synapses)

    def inject_current(t: int, inputs: Any, axons: Any, spiked: np.ndarray) -> None:
        arriving = compartment.input[0]
        arriving += on_chip[spiked].sum(axis=0, dtype=arriving.dtype)
        if t >= 2:  # spikes from the host take a step to arrive
            for source, rows in from_host.items():
                for index in source.spike_idxs(t - 1):
                    arriving += rows[index]

    synapses.inject_current, synapses.update_input = inject_current, lambda arriving: None
    _skip_idle_work(compartment)


def _skip_idle_work(compartment: Any) -> None:
    """At every step, the emulator wraps values that are in range and draws noise of size zero."""
    wrap = compartment._overflow

    def wrap_if_needed(values: np.ndarray, bits: int, name: str) -> None:
        if np.abs(values).max() >= 1 << bits:
            wrap(values, bits, name)

    compartment._overflow = wrap_if_needed
    if not compartment.noise.enabled.any():
        silence = np.zeros(compartment.n_compartments, dtype=compartment.dtype)
        compartment.noise.sample = lambda rng: silence


def _tabulate(rows: np.ndarray, axon: Any, synapses: Any) -> None:
    """Add to each source's row what one of its spikes delivers along `axon`."""
    synapse = axon.target
    targets = rows[:, synapses.slices[synapse]]
    for row, spike in zip(targets, axon.map_spikes(np.arange(len(rows))), strict=True):
        base = None if spike is None else synapse.axon_compartment_base(spike.axon_idx)
        if base is not None:
            weights, indices = synapse.axon_weights_indices(spike.axon_idx, atom=spike.atom)
            row[base + indices] += weights

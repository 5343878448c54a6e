"""Playing sampled sequences into a Nengo network, and the methods that read one out."""

from abc import abstractmethod
from collections.abc import Iterator
from typing import Any

import nengo
import numpy as np

from spikedyn.engine.running import playback, simulator
from spikedyn.methods.readout import BLOCK, Readout, Sequences
from spikedyn.networks.pool import state_signals

DT = 0.001
RATES = nengo.dists.Uniform(100, 200)
INTERCEPTS = nengo.dists.Uniform(-1, 0.5)
"""The tuning of all spiking neurons. Steeper curves would not survive Loihi's 8-bit weights."""


def _driven(network: Any, output: nengo.Node, u: np.ndarray, ms: int) -> tuple[Any, nengo.Probe]:
    """A model that holds each row of `u` at ``network.input`` for `ms` steps, and its probe."""
    with nengo.Network(seed=network.seed, add_to_container=False) as model:
        model.add(network)
        nengo.Connection(nengo.Node(playback(u, ms * DT)), network.input, synapse=None)
        # Nengo finds a probe's steps by a remainder, which must not suffer from rounding.
        return model, nengo.Probe(output, sample_every=ms * DT * (1 - 1e-12) if ms > 1 else None)


def responses(network: Any, output: nengo.Node, inputs: Sequences, ms: int) -> Iterator[np.ndarray]:
    """`output` at the end of each sample, in blocks of rows. Each sequence starts from rest."""
    model, probe = _driven(network, output, np.vstack(list(inputs)), ms)
    with simulator(model, dt=DT, seed=network.seed) as sim:
        state = state_signals(model, sim.model).values()
        rest = {signal: sim.signals[signal].copy() for signal in state}
        for u in inputs:
            for signal, value in rest.items():
                sim.signals[signal] = value
            for first in range(0, len(u), BLOCK):
                sim.run_steps(ms * min(BLOCK, len(u) - first))
                yield np.array(sim.data[probe])
                sim.clear_probes()


def emulated(network: Any, output: nengo.Node, inputs: Sequences, ms: int) -> Iterator[np.ndarray]:
    """`responses` on the Loihi emulator, which builds the network again for each sequence."""
    from spikedyn.hardware.backends import run  # slow to load

    for u in inputs:
        model, probe = _driven(network, output, u, ms)
        yield run(model, len(u) * ms * DT, "loihi_emulator")[probe]


class Pooled(Readout):
    """A network in continuous time, in which each value is the filtered mean of a few neurons.

    Attributes
    ----------
    size, neurons_each : int
        The number of values, and of neurons for each.
    sample_ms : int
        How long each sample of the input is held.
    smoothing : float
        The time constant of the readout's lowpass, in samples.
    """

    size: int
    neurons_each: int
    sample_ms: int
    smoothing: float
    _unit = float(RATES.high)  # the output of a neuron that counts as a value of 1
    _responses = staticmethod(responses)

    @abstractmethod
    def _dynamics(self) -> Any:
        """A new network with an ``input``, and `neurons_each` ``pools`` of `size` neurons each."""

    def _read(self, weights: Any, size: int) -> Any:
        """A new network whose ``output`` is `weights` times the values."""
        network = self._dynamics()
        with network:
            total, network.output = nengo.Node(size_in=size), nengo.Node(size_in=size)
            for pool in network.pools:
                transform = weights / (self._unit * self.neurons_each)
                nengo.Connection(pool.neurons, total, transform=transform, synapse=None)
            tau = self.smoothing * self.sample_ms * DT
            nengo.Connection(total, network.output, synapse=tau or None)
        return network

    def _values(self, inputs: Sequences) -> Iterator[np.ndarray]:
        network, total = self._read(1.0, self.size), 0.0
        for values in self._responses(network, network.output, inputs, self.sample_ms):
            total += values.sum()
            yield values
        self._activity = total / sum(len(u) for u in inputs)

    def _spiking_costs(self) -> dict[str, float]:
        """The spikes are those of the latest run, estimated from its filtered activities."""
        rate = getattr(self, "_activity", np.nan) * self._unit * self.neurons_each
        neurons = self.size * self.neurons_each
        return {"state_size": self.size, "neurons": neurons, "spikes": rate * self.sample_ms * DT}

    def network(self) -> nengo.Network:
        """The fitted method as a new Nengo network, for a time step of 1 ms.

        Hold each sample at its ``input`` for ``sample_seconds``, and then read its ``output``.
        """
        network = self._read(self.weights[:-1].T, self.weights.shape[1])
        with network:
            nengo.Connection(nengo.Node(self.weights[-1]), network.output, synapse=None)
        network.sample_seconds = self.sample_ms * DT
        return network

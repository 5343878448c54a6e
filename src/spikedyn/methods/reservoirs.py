"""Methods with random recurrent weights: the ESN, its spiking form, and FORCE."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar

import nengo
import numpy as np

from spikedyn.methods.readout import Readout, Sequences, Space, apart
from spikedyn.methods.simulation import DT, INTERCEPTS, RATES, Pooled, responses
from spikedyn.networks import EchoState, Force


@dataclass(kw_only=True)
class ESN(Readout):
    """An echo state network of leaky tanh units, which takes one step for each sample.

    Parameters
    ----------
    size, seed
        The number of units, and the seed of their weights.
    leak
        The share of a unit's state that each step replaces.
    gain
        The spectral radius of the recurrent weights.
    input_gain, bias
        The input weights and the biases are uniform within ± these.
    reg
        As for `Readout`.
    """

    space: ClassVar[Space] = {
        "leak": ["uniform", 0.05, 1],
        "gain": ["uniform", 0.6, 1.4],
        "input_gain": ["log", 0.003, 2],
        "bias": ["log", 0.01, 2],
    }

    size: int = 128
    seed: int = 0
    leak: float = 0.7
    gain: float = 0.95
    input_gain: float = 0.2
    bias: float = 0.2
    reg: float | None = None

    def _prepare(self, inputs: Sequences) -> None:
        self._channels = inputs[0].shape[1]

    def _values(self, inputs: Sequences) -> Iterator[np.ndarray]:
        tau = -DT / np.log(max(1 - self.leak, 1e-16))  # a lowpass after the tanh is the leak
        # The bias is a further input, so that it has a scale of its own.
        radii = 0.5 / np.append(np.full(self._channels, self.input_gain), self.bias)
        with nengo.Network(seed=self.seed, add_to_container=False):
            esn = EchoState(
                self.size,
                len(radii),
                tau,
                None,
                radii,
                self.gain,
                include_bias=False,
                seed=self.seed,
            )
        with esn:
            state = nengo.Node(size_in=self.size)
            nengo.Connection(esn.ensemble.neurons, state, synapse=tau)
        # A synapse hands its output on a step later. So each sequence gets a step more, and its
        # first row, which is still at rest, is dropped.
        longer = [np.pad(u, [(0, 1), (0, 1)], constant_values=1) for u in inputs]
        kept, row = np.concatenate([np.arange(len(u)) > 0 for u in longer]), 0
        for values in responses(esn, state, longer, ms=1):
            yield values[kept[row : (row := row + len(values))]]

    def _costs(self) -> dict[str, float]:
        n = self.size
        return {"state_size": n, "neurons": n, "multiply_adds": n * (n + self._channels + 1)}


@dataclass(kw_only=True)
class LSM(Pooled):
    """A liquid state machine: an ESN's weights, with a few spiking LIF neurons for each unit.

    Parameters
    ----------
    size, neurons_each, sample_ms, smoothing
        As for `Pooled`.
    seed, gain, input_gain, reg
        As for `ESN`. An input of 1 brings a neuron to its maximum rate, and 200 Hz counts as 1.
    tau
        The time constant of the recurrent synapses, in samples.
    """

    space: ClassVar[Space] = {
        "sample_ms": ["integer", 4, 20],
        "tau": ["log", 0.2, 30],
        "gain": ["log", 0.3, 5],
        "input_gain": ["log", 0.05, 3],
        "smoothing": ["log", 0.1, 10],
    }

    size: int = 128
    neurons_each: int = 5
    seed: int = 0
    sample_ms: int = 10
    tau: float = 2
    gain: float = 2
    input_gain: float = 0.5
    smoothing: float = 1
    reg: float | None = None

    def _prepare(self, inputs: Sequences) -> None:
        echo = EchoState(
            self.size,
            inputs[0].shape[1],
            radii=0.5 / self.input_gain,
            gain=self.gain,
            seed=self.seed,
            add_to_container=False,
        )
        self._feedback, self._feedforward = echo.W / (self._unit * self.neurons_each), echo.W_in

    def _dynamics(self) -> Any:
        network: Any = nengo.Network(label="LSM", seed=self.seed, add_to_container=False)
        seeds = np.random.RandomState(self.seed).randint(2**31 - 1, size=self.neurons_each)
        with network:
            network.input = nengo.Node(size_in=self._feedforward.shape[1])
            drive, spikes, filtered = (nengo.Node(size_in=self.size) for _ in range(3))
            nengo.Connection(network.input, drive, transform=self._feedforward, synapse=None)
            nengo.Connection(spikes, filtered, synapse=self.tau * self.sample_ms * DT)
            nengo.Connection(filtered, drive, transform=self._feedback, synapse=None)
            tuning = {"max_rates": RATES, "intercepts": INTERCEPTS}
            network.pools = [nengo.Ensemble(self.size, 1, seed=int(s), **tuning) for s in seeds]
            for pool in network.pools:
                nengo.Connection(drive, pool.neurons, synapse=None)
                nengo.Connection(pool.neurons, spikes, synapse=None)
        return network

    def _costs(self) -> dict[str, float]:
        return self._spiking_costs()


@dataclass(kw_only=True)
class FORCE:
    """A pool of tanh units whose readout is fed back, and learned online: `networks.Force`.

    Parameters
    ----------
    size, seed
        The number of units, and the seed of their weights.
    sample_ms
        How long each sample of the input and the target is held.
    tau
        The units' time constant, in samples.
    gain, input_gain, feedback_gain, learning_rate
        As for `networks.Force`. A constant input of 1 gives the units their biases.
    """

    space: ClassVar[Space] = {
        "sample_ms": ["integer", 2, 6],
        "tau": ["log", 0.1, 10],
        "gain": ["uniform", 0.6, 1.4],
        "input_gain": ["log", 0.003, 2],
        "feedback_gain": ["log", 0.001, 2],
        "learning_rate": ["log", 1, 1e8],
    }

    size: int = 128
    seed: int = 0
    sample_ms: int = 3
    tau: float = 1
    gain: float = 0.95
    input_gain: float = 0.2
    feedback_gain: float = 0.05
    learning_rate: float = 1000

    def fit(self, inputs: Sequences, targets: Sequences) -> None:
        """Learn in one pass over the sequences. The output is fed back from the first step."""
        self.pool = Force(
            self.size,
            inputs[0].shape[1] + 1,
            targets[0].shape[1],
            tau=self.tau * self.sample_ms * DT,
            gain=self.gain,
            input_gain=self.input_gain,
            feedback_gain=self.feedback_gain,
            learning_rate=self.learning_rate,
            kick=0,
            seed=self.seed,
            add_to_container=False,
        )
        for pair in zip(_with_constant(inputs), targets, strict=True):
            self.pool.reset()
            self.pool.train(*(np.repeat(rows, self.sample_ms, axis=0) for rows in pair))

    def predict(self, inputs: Sequences) -> Sequences:
        """The output at the end of every sample."""
        blocks = responses(self.pool, self.pool.output, _with_constant(inputs), self.sample_ms)
        return apart(np.vstack(list(blocks)), inputs)

    def costs(self) -> dict[str, float]:
        """The size of the fitted method, and the work that it does for one step of the data."""
        n, pool = self.size, self.pool
        work = self.sample_ms * n * (n + pool.size_in + 2 * pool.size_out + 1)
        return {"state_size": n, "neurons": n, "parameters": pool.W_out.size, "multiply_adds": work}


def _with_constant(inputs: Sequences) -> list[np.ndarray]:
    return [np.column_stack([u, np.ones(len(u))]) for u in inputs]

"""The Delay Network in neurons, as a method that knows nothing of its task (thesis 6.1.4)."""

from abc import abstractmethod
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from typing import Any, ClassVar, Self

import nengo
import numpy as np

from spikedyn.methods.filters import window_states
from spikedyn.methods.readout import MEMORY, Sequences, Space
from spikedyn.methods.simulation import DT, INTERCEPTS, RATES, Pooled, emulated
from spikedyn.neurons import Tanh
from spikedyn.signal import cont2discrete
from spikedyn.solvers.ridge import ridge
from spikedyn.synapses import LegendreDelay, legendre_basis, ss2sim

_POINTS = 1500  # states of the training run on which the recurrent decoders are solved
_JITTER = 0.05  # of each variable's range, so that the decoders also hold just off that path


@dataclass(kw_only=True)
class _DelayNetwork(Pooled):
    """Neurons that together hold a window of every input.

    The recurrent decoders are solved on the path that the exact state takes in training. The
    readout is fitted to the simulated neurons.
    """

    _neuron_type: ClassVar[Any]
    _recurrent_reg: ClassVar[float]
    _least_radius: ClassVar[float]  # of the largest, or noise would swamp the faint variables

    size: int = 128
    seed: int = 0
    theta: float = 30
    order: int = 8
    mixed: float = 0.5
    sample_ms: int = 10
    tau: float = 0.1
    reg: float | None = None

    @abstractmethod
    def _tuning(self, rng: np.random.RandomState) -> tuple[np.ndarray, np.ndarray]:
        """The gains and the biases, each with a row for each pool."""

    def _prepare(self, inputs: Sequences) -> None:
        rng, channels = np.random.RandomState(self.seed), inputs[0].shape[1]
        order = max(1, min(self.order, self.size // (2 * channels)))  # two encoders for each axis
        exact = cont2discrete(LegendreDelay(self.theta, order), dt=1)
        every = max(1, sum(len(u) for u in inputs) // _POINTS)
        path = np.vstack(
            [np.hstack([x[::every].copy() for x in window_states(exact, u)]) for u in inputs]
        )
        radii = _peaks(path).reshape(channels, order)
        radii = np.maximum(radii, self._least_radius * radii.max(axis=1, keepdims=True)).ravel()
        points = path[np.linspace(0, len(path) - 1, _POINTS).astype(int)] / radii
        encoders = self._directions(order, channels, radii, rng)
        self._points = points + rng.normal(0, _JITTER, points.shape)
        reach = np.maximum(_peaks(points @ encoders.T), abs(encoders).max(axis=1))
        self._encoders = encoders / reach[:, None]

        self._gains, self._biases = self._tuning(rng)
        self._solve(self._neuron_type.rates)

        # Eq. 5.9, with one copy of the system for each input.
        mapped = ss2sim(LegendreDelay(self.theta * self.sample_ms * DT, order), self.tau, DT)
        self._A = np.kron(np.eye(channels), mapped.A) * radii / radii[:, None]
        self._B = np.kron(np.eye(channels), mapped.B) / radii[:, None]

    def _solve(self, rates: Callable[..., np.ndarray]) -> None:
        """Find the recurrent decoders, for neurons that fire at ``rates(x, gain, bias)``."""
        x, tunings = self._points @ self._encoders.T, zip(self._gains, self._biases, strict=True)
        total = np.sum([rates(x, *tuning) for tuning in tunings], axis=0)
        self._decoders = ridge(total, self._points, self._recurrent_reg)

    def _directions(self, order: int, channels: int, radii: np.ndarray, rng: Any) -> np.ndarray:
        """Encoders along the state's axes, and `mixed` ones that read two points of the windows.

        The axes keep the state accurately, and the mixtures let the readout multiply.
        """
        dimensions = order * channels
        count = max(0, min(round(self.mixed * self.size), self.size - 2 * dimensions))
        axes = np.resize(np.kron(np.eye(dimensions), [[1], [-1]]), (self.size - count, dimensions))
        points = np.kron(np.eye(channels), legendre_basis(np.linspace(0, 1, 4 * order), order))
        pairs = points[rng.randint(len(points), size=(2, count))] * radii
        return np.vstack([axes, (rng.normal(size=(2, count, 1)) * pairs).sum(axis=0)])

    def _dynamics(self) -> Any:
        network: Any = nengo.Network(label="DN", seed=self.seed, add_to_container=False)
        dimensions, channels = self._B.shape
        seeds = np.random.RandomState(self.seed).randint(2**31 - 1, size=self.neurons_each)
        with network:
            network.input, network.pools = nengo.Node(size_in=channels), []
            decoded, drive = nengo.Node(size_in=dimensions), nengo.Node(size_in=dimensions)
            # The input goes straight to the neurons. Loihi would clip it as a vector of the state.
            weights = self._encoders @ self._B
            nengo.Connection(decoded, drive, transform=self._A, synapse=self.tau)
            # Several small pools fit on Loihi's cores, where one large pool would not.
            for gain, bias, seed in zip(self._gains, self._biases, seeds, strict=True):
                pool = nengo.Ensemble(
                    self.size,
                    dimensions,
                    encoders=self._encoders,
                    normalize_encoders=False,
                    eval_points=self._points[::15],
                    gain=gain,
                    bias=bias,
                    neuron_type=self._neuron_type,
                    seed=int(seed),
                )
                solver = nengo.solvers.NoSolver(self._decoders)
                nengo.Connection(network.input, pool.neurons, transform=weights, synapse=self.tau)
                nengo.Connection(drive, pool, synapse=None)
                nengo.Connection(pool, decoded, solver=solver, synapse=None)
                network.pools.append(pool)
        return network


def _peaks(rows: np.ndarray) -> np.ndarray:
    """The magnitude that each column seldom exceeds. An outlier does not set it."""
    peaks = np.quantile(abs(rows), 0.995, axis=0)
    return np.where(peaks > 1e-9, peaks, 1)


@dataclass(kw_only=True)
class SpikingDN(_DelayNetwork):
    """A Delay Network of spiking LIF neurons. `network` gives it as a Nengo network.

    Parameters
    ----------
    size, neurons_each, sample_ms, smoothing
        As for `Pooled`. The neurons of one value share an encoder.
    seed
        For the encoders and the tuning curves.
    theta, order
        The window's length in samples, and its state variables for each input. The order is
        lowered if `size` has fewer than two values for each variable.
    mixed
        The share of the encoders that read two points of the window, and not one variable.
    tau
        The time constant of the synapses, in seconds.
    reg
        As for `Readout`.
    """

    space: ClassVar[Space] = {
        "theta": MEMORY,
        "order": ["integer", 2, 24],
        "mixed": ["uniform", 0, 1],
        "sample_ms": ["integer", 4, 20],
        "tau": ["log", 0.01, 0.4],
        "smoothing": ["log", 0.1, 10],
    }
    _neuron_type = nengo.LIF()
    _recurrent_reg = 0.02
    _least_radius = 0.35

    neurons_each: int = 5
    smoothing: float = 1

    def _tuning(self, rng: np.random.RandomState) -> tuple[np.ndarray, np.ndarray]:
        drawn = (
            dist.sample(self.neurons_each * self.size, rng=rng) for dist in (RATES, INTERCEPTS)
        )
        gains, biases = self._neuron_type.gain_bias(*drawn)
        return gains.reshape(self.neurons_each, -1), biases.reshape(self.neurons_each, -1)

    def _costs(self) -> dict[str, float]:
        return self._spiking_costs()

    def for_loihi(self, inputs: Sequences, targets: Sequences, warmup: int = 0) -> Self:
        """A copy of the fitted method that is fitted to the Loihi emulator, and predicts on it.

        Loihi rounds the weights and the time between spikes, and a readout that was fitted on a CPU
        does not survive that. So the recurrent decoders are solved for Loihi's rates, and the
        readout is fitted again to the emulator's spikes on these training data.
        """
        from spikedyn.hardware.loihi.compat import import_nengo_loihi  # slow to load

        loihi_rates, own = import_nengo_loihi(False).neurons.loihi_rates, copy(self)
        own._solve(lambda *arguments: loihi_rates(self._neuron_type, *arguments, DT))
        own._responses = emulated
        own._fit_readout(inputs, targets, warmup)
        return own


@dataclass(kw_only=True)
class RateDN(_DelayNetwork):
    """A Delay Network of `size` tanh units. `network` gives it as a Nengo network.

    `gain` scales the units' input, so a small one keeps them nearly linear. The other parameters
    are those of `SpikingDN`.
    """

    space: ClassVar[Space] = {
        "theta": MEMORY,
        "order": ["integer", 2, 32],
        "mixed": ["uniform", 0, 1],
        "sample_ms": ["integer", 3, 10],
        "gain": ["log", 0.05, 3],
    }
    _neuron_type = Tanh()
    _recurrent_reg = 1e-5
    _least_radius = 0.01
    _unit = 1.0
    neurons_each = 1
    smoothing = 0.0

    order: int = 12
    sample_ms: int = 5
    tau: float = 0.005
    gain: float = 0.5

    def _tuning(self, rng: np.random.RandomState) -> tuple[np.ndarray, np.ndarray]:
        return np.full((1, self.size), self.gain), rng.uniform(-1, 1, (1, self.size))

    def _costs(self) -> dict[str, float]:
        n, (dimensions, channels) = self.size, self._B.shape
        work = dimensions * (2 * n + dimensions // channels + 2)
        return {"state_size": n, "neurons": n, "multiply_adds": self.sample_ms * work}

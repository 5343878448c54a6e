"""The liquid of Mayor and Gerstner (2005), its inputs, and linear readouts of it."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np
from nengo.exceptions import ValidationError
from numpy.typing import ArrayLike
from scipy.linalg import pinvh

from spikedyn.networks.kernels.liquid import integrate
from spikedyn.utils.checks import integer, positive


@dataclass(frozen=True, kw_only=True)
class Liquid:
    """Sparsely connected integrate-and-fire neurons with delta synapses and Poisson drive.

    Potentials are in millivolts above rest, which is also the reset, and times are in seconds.
    A spike arrives one step after it is fired. The defaults are the paper's, where it has one.

    Parameters
    ----------
    excitatory_share
        The share of the neurons that excite; they come first.
    connectivity
        The probability that one neuron connects to another.
    wiring
        ``independent`` draws each connection by itself, so in-degrees vary. With ``fixed``, each
        neuron gets input from exactly that share of the excitatory and of the inhibitory neurons.
    weight, inhibition
        The jump in potential from an excitatory or external spike, and how many times larger
        the drop from an inhibitory one is.
    tau_rc, tau_ref
        The membrane's time constant, and the refractory time, during which input is lost.
    drive_trains, drive_rate
        Each neuron has this many Poisson inputs of its own, each at this rate in hertz.
    input_gain
        The steady depolarisation that a signal of 1 gives its neurons.
    seed
        Fixes the connections, and which neuron gets which signal.
    """

    n_neurons: int = 200
    excitatory_share: float = 0.8
    connectivity: float = 0.2
    weight: float = 1.0
    inhibition: float = 5.0
    threshold: float = 5.0
    tau_rc: float = 0.02
    tau_ref: float = 0.002
    drive_trains: int = 32
    drive_rate: float = 6.3
    input_gain: float = 10.0
    dt: float = 0.001
    seed: int = 0
    wiring: Literal["independent", "fixed"] = "independent"

    def __post_init__(self) -> None:
        integer("n_neurons", self.n_neurons)
        for name in ("drive_trains", "seed"):
            integer(name, getattr(self, name), least=0)
        for name in ("weight", "threshold", "tau_rc", "dt"):
            positive(name, getattr(self, name))
        for name in ("inhibition", "tau_ref", "drive_rate", "input_gain"):
            positive(name, getattr(self, name), or_zero=True)
        for name in ("excitatory_share", "connectivity"):
            if positive(name, getattr(self, name), or_zero=True) > 1:
                raise ValidationError(f"must not exceed 1, got {getattr(self, name)!r}", attr=name)
        if self.wiring not in ("independent", "fixed"):
            raise ValidationError(
                f"must be 'independent' or 'fixed', got {self.wiring!r}", "wiring"
            )

    def connections(self) -> np.ndarray:
        """The jump in potential that each neuron (row) causes in each neuron (column)."""
        rng = np.random.default_rng([self.seed, 0])
        split = round(self.excitatory_share * self.n_neurons)
        jumps = np.zeros((self.n_neurons, self.n_neurons))
        for block, sign in ((jumps[:split], 1), (jumps[split:], -self.inhibition)):
            if self.wiring == "independent":
                block[rng.random(block.shape) < self.connectivity] = sign * self.weight
            else:
                block[: round(self.connectivity * len(block))] = sign * self.weight
                rng.permuted(block, axis=0, out=block)
        return jumps

    def groups(self, n_signals: int) -> np.ndarray:
        """The signal that each neuron gets: random disjoint groups, as equal as can be."""
        if integer("n_signals", n_signals) > self.n_neurons:
            raise ValidationError(f"must not exceed the {self.n_neurons} neurons", "n_signals")
        return np.random.default_rng([self.seed, 1]).permutation(self.n_neurons) % n_signals

    def run(self, signals: ArrayLike, *, seed: int | None = None) -> tuple[np.ndarray, np.ndarray]:
        """The potentials and the spikes (Boolean), a row per step and a column per neuron.

        Each step computes u ← d u + (1 - d) gain signal + drive + spikes @ connections, where
        d = exp(-dt / tau_rc). A neuron at threshold fires, and stays at 0 for the refractory time.

        Parameters
        ----------
        signals
            A row per step and a column per signal.
        seed
            Fixes the Poisson drive and the initial potentials.
        """
        signals = np.asarray(signals, dtype=float)
        if signals.ndim != 2 or not np.isfinite(signals).all():
            raise ValidationError("must be finite, of shape (steps, signals)", attr="signals")
        arrivals = self.drive_trains * self.drive_rate * self.dt
        draw = _drive if isinstance(seed, int) else _drive.__wrapped__
        counts, first = draw(seed, arrivals, len(signals), self.n_neurons)
        decay = math.exp(-self.dt / self.tau_rc)
        potentials = np.multiply(counts, self.weight, dtype=float)
        return potentials, integrate(
            potentials,
            (1 - decay) * self.input_gain * signals,
            self.groups(signals.shape[1]).astype(np.uint32),
            self.threshold * first,
            self.connections(),
            decay,
            float(self.threshold),
            round(min(self.tau_ref / self.dt, len(signals))),
        )


@lru_cache(maxsize=4)
def _drive(seed: int | None, mean: float, steps: int, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Each step's count of external spikes, and initial potentials as shares of the threshold.

    They are cached, because drawing them takes longer than a simulation and many runs share them.
    """
    rng = np.random.default_rng(seed)
    blocks = [np.empty((0, n), np.uint8)]
    for start in range(0, steps, 1024):
        counts = rng.poisson(mean, (min(1024, steps - start), n))
        blocks.append(counts.astype(np.min_scalar_type(counts.max())))
    return np.vstack(blocks), rng.random(n)


def bounded_walk(
    steps: int, n_signals: int, correlation_steps: float, *, seed: int | None = None
) -> np.ndarray:
    """Independent random walks, reflected in [-1, 1], with a row per step.

    Their autocorrelation falls by a factor of e in about `correlation_steps`.
    """
    rng = np.random.default_rng(seed)
    shape = integer("steps", steps), integer("n_signals", n_signals)
    # The slowest mode of diffusion between walls 2 apart decays at the rate (pi stride)^2 / 8.
    stride = math.sqrt(8 / positive("correlation_steps", correlation_steps)) / math.pi
    free = rng.uniform(0, 4, n_signals) + np.cumsum(rng.choice([-stride, stride], shape), axis=0)
    return np.abs(free % 4 - 2) - 1


def linear_readout(states: np.ndarray, targets: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The weights and offsets with which ``states @ weights + offsets`` has the least error."""
    centre = states.mean(axis=0)
    gram, cross = np.zeros((len(centre),) * 2), np.zeros((len(centre), *targets.shape[1:]))
    for start in range(0, len(states), 1024):  # blocks avoid a second copy of all the states
        centred = states[start : start + 1024] - centre
        gram += centred.T @ centred
        cross += centred.T @ targets[start : start + 1024]
    weights = pinvh(gram.astype(centre.dtype)) @ cross  # the cutoff suits the states' precision
    return weights, targets.mean(axis=0) - centre @ weights


def firing_statistics(spikes: np.ndarray, dt: float, window: float = 0.005) -> dict[str, float]:
    """The mean ``rate`` in hertz, the mean ``cv`` of the intervals, and the ``synchrony``.

    The CV leaves out neurons with under three spikes. Synchrony is the standard deviation of the
    population's mean spike count per `window`, over the RMS of the neurons' own: 1 for identical
    trains, and ``1 / sqrt(n_neurons)`` for independent ones.
    """
    intervals = [np.diff(np.flatnonzero(train)) for train in spikes.T]
    cvs = [gaps.std() / gaps.mean() for gaps in intervals if len(gaps) > 1]
    width = max(round(window / dt), 1)
    counts = spikes[: len(spikes) // width * width].reshape(-1, width, spikes.shape[1]).sum(axis=1)
    variance = counts.var(axis=0).mean()
    return {
        "rate": spikes.mean() / dt,
        "cv": float(np.mean(cvs)) if cvs else math.nan,
        "synchrony": math.sqrt(counts.mean(axis=1).var() / variance) if variance else math.nan,
    }

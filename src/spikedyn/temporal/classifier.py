"""A layered network that answers with the output neuron that fires first."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from numbers import Real
from pathlib import Path
from typing import Any, Self
from zipfile import BadZipFile

import numpy as np
from nengo.exceptions import ValidationError
from numpy.typing import ArrayLike

from spikedyn.temporal import kernels
from spikedyn.temporal.neuron import as_times
from spikedyn.utils.checks import integer, positive
from spikedyn.utils.files import arrays, atomic

_FORMAT_VERSION = 2  # 1 had neither update_all nor shared_pulses


class TemporalClassifier:
    """The network of Comsa et al. (2019): one spike per neuron, trained by exact gradients.

    The loss is the cross-entropy of a softmax over the negative output spike times. The defaults
    are those of the paper's Boolean problems.

    Parameters
    ----------
    sizes
        The number of inputs, of neurons in each hidden layer, and of classes.
    n_pulses
        Synchronisation pulses per layer: further inputs, whose times are learned.
    tau, threshold
        As for `spike_time`.
    weight_rate, pulse_rate
        Adam's learning rates. Its ε of 1e-8 is inside the square root, as in the authors' program.
    batch_size
        Examples per step. The gradient is the mean over those that count.
    clip
        The bound on each derivative of a spike time.
    penalty
        Subtracted from the gradient of every weight into a silent neuron.
    input_mean, pulse_mean
        The mean initial weight from neurons and from pulses, in units of the weights' standard
        deviation, ``sqrt(2 / (fan_in + fan_out))``.
    update_all
        Whether every example counts, as in the authors' released recipe for MNIST, and not only
        the misclassified ones, as in their paper.
    shared_pulses
        Whether one set of pulses feeds all layers, instead of each having its own.
    seed
        Fixes the initial weights and each epoch's order.

    Attributes
    ----------
    mistakes
        How many examples were misclassified during each epoch so far.
    """

    def __init__(
        self,
        sizes: Sequence[int],
        *,
        n_pulses: int = 1,
        tau: float = 1.0,
        threshold: float = 1.0,
        weight_rate: float = 1e-3,
        pulse_rate: float = 1e-3,
        batch_size: int = 1,
        clip: float = 100.0,
        penalty: float = 1.0,
        input_mean: float = 0.0,
        pulse_mean: float = 0.0,
        update_all: bool = False,
        shared_pulses: bool = False,
        seed: int | None = None,
    ) -> None:
        if np.ndim(sizes) != 1 or len(sizes) < 2:
            raise ValidationError(f"must list inputs and classes at least, got {sizes!r}", "sizes")
        for name, mean in (("input_mean", input_mean), ("pulse_mean", pulse_mean)):
            if not (isinstance(mean, Real) and math.isfinite(mean)):
                raise ValidationError(f"must be a finite number, got {mean!r}", name)
        for name, flag in (("update_all", update_all), ("shared_pulses", shared_pulses)):
            if not isinstance(flag, bool | np.bool_):
                raise ValidationError(f"must be True or False, got {flag!r}", name)
        self._sizes = np.array([integer("sizes", size) for size in sizes])
        self._rules = kernels.Rules(
            positive("tau", tau),
            positive("threshold", threshold),
            positive("clip", clip),
            positive("penalty", penalty, or_zero=True),
            positive("weight_rate", weight_rate, or_zero=True),
            positive("pulse_rate", pulse_rate, or_zero=True),
            integer("n_pulses", n_pulses, least=0),
            integer("batch_size", batch_size),
            bool(update_all),
            bool(shared_pulses),
        )
        seed = int(np.random.default_rng().integers(2**63)) if seed is None else seed
        self._seed, self._steps = integer("seed", seed, least=0), 0
        self.mistakes: list[int] = []

        rng, values = np.random.default_rng([self._seed, 0]), []
        for below, above in pairwise(sizes):
            means = np.repeat([input_mean, pulse_mean], [below, n_pulses])[:, None]
            sigma = math.sqrt(2 / (below + n_pulses + above))
            values.append(sigma * rng.normal(means, 1, (len(means), above)).ravel())
        values += [np.linspace(0, 1, n_pulses + 2)[1:-1]] * (1 if shared_pulses else len(sizes) - 1)
        self._state = np.zeros((3, sum(map(len, values))))
        self._state[0] = np.concatenate(values)

    @property
    def weights(self) -> list[np.ndarray]:
        """Each layer's weights, as a view: a row per input, then per pulse; a column per neuron."""
        return [self._layer(layer)[0] for layer in range(len(self._sizes) - 1)]

    @property
    def pulses(self) -> list[np.ndarray]:
        """Each layer's pulse times, as a view; with `shared_pulses`, of the same memory."""
        return [self._layer(layer)[1] for layer in range(len(self._sizes) - 1)]

    @property
    def converged(self) -> bool:
        """Whether only mistakes update the network, and the last epoch had none."""
        return not self._rules.update_all and self.mistakes[-1:] == [0]

    def fit(self, times: ArrayLike, labels: ArrayLike, epochs: int = 1) -> Self:
        """Train for further epochs: two calls of one epoch equal one call of two.

        Parameters
        ----------
        times
            Input spike times, a row per example; ``inf`` for no spike.
        labels
            Each example's class, counted from 0.
        """
        times, labels = self._examples(times), np.asarray(labels)
        if labels.shape != (len(times),):
            raise ValidationError(f"must have shape ({len(times)},), got {labels.shape}", "labels")
        if not np.isin(labels, np.arange(self._sizes[-1])).all():
            raise ValidationError(f"must be integers from 0 to {self._sizes[-1] - 1}", "labels")
        labels = labels.astype(np.int64)
        for left in reversed(range(integer("epochs", epochs, least=0))):
            rng = np.random.default_rng([self._seed, len(self.mistakes) + 1])
            order = rng.permutation(len(times))
            mistakes, self._steps = kernels.train(
                times, labels, order, self._state, self._sizes, self._rules, self._steps
            )
            self.mistakes.append(mistakes)
            if self.converged:
                self.mistakes += [0] * left
                break
        return self

    def spike_times(self, times: ArrayLike) -> list[np.ndarray]:
        """The spike times of each layer above the input: a row per example, ``inf`` if silent."""
        spikes = kernels.respond(self._examples(times), self._state[0], self._sizes, self._rules)
        return np.split(spikes, np.cumsum(self._sizes[1:-1]), axis=1)

    def predict(self, times: ArrayLike) -> np.ndarray:
        """The output neuron that fires first: the lowest in a tie, and -1 if all are silent."""
        return first_to_fire(self.spike_times(times)[-1])

    def save(self, path: str | Path) -> None:
        """Write the network and its optimiser's state to one ``.npz`` file."""
        with atomic(path) as temporary, temporary.open("wb") as file:
            np.savez(file, **self.to_arrays())

    @classmethod
    def load(cls, path: str | Path) -> Self:
        """The network that `save` wrote. Training it continues as if never interrupted."""
        with Path(path).open("rb") as file:
            try:
                return cls.from_arrays(arrays(file))
            except (
                BadZipFile,
                EOFError,
                KeyError,
                OSError,
                RuntimeError,
                TypeError,
                ValueError,
            ) as error:
                raise ValueError(f"{path}: damaged, or not a saved classifier ({error})") from None

    def to_arrays(self) -> dict[str, Any]:
        """A copy of every array that `save` writes, by name."""
        return {
            "format_version": _FORMAT_VERSION,
            "sizes": self._sizes.copy(),
            "seed": str(self._seed),
            "steps": self._steps,
            "mistakes": np.array(self.mistakes, int),
            "state": self._state.copy(),
            **self._rules._asdict(),
        }

    @classmethod
    def from_arrays(cls, saved: Mapping[str, Any]) -> Self:
        """The network that `to_arrays` describes."""
        if saved["format_version"] > _FORMAT_VERSION:
            raise ValueError("its format is newer than this release")
        saved = {**kernels.Rules._field_defaults, **saved}
        rules = {name: np.asarray(saved[name]).item() for name in kernels.Rules._fields}
        network = cls(saved["sizes"].tolist(), seed=int(str(saved["seed"])), **rules)
        network._state[:] = saved["state"]
        network._steps, network.mistakes = int(saved["steps"]), saved["mistakes"].tolist()
        return network

    def _layer(self, layer: int) -> tuple[np.ndarray, np.ndarray]:
        return kernels.layer_of(self._state[0], self._sizes, self._rules.n_pulses, layer)

    def _examples(self, times: ArrayLike) -> np.ndarray:
        times = as_times("times", times)
        if times.ndim != 2 or times.shape[1] != self._sizes[0]:
            raise ValidationError(
                f"must have shape (examples, {self._sizes[0]}), got {times.shape}", "times"
            )
        return times


def first_to_fire(spikes: np.ndarray) -> np.ndarray:
    """The column of each row's earliest spike, or -1 if it has none."""
    return np.where(np.isfinite(spikes).any(axis=1), spikes.argmin(axis=1), -1)

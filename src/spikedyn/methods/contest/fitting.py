"""Fitting any class with ``fit`` and ``predict``, on scaled data, and checking what it returns."""

import inspect
import json
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pkgutil import resolve_name
from typing import Any

import nengo
import numpy as np
from nengo.exceptions import ValidationError

from spikedyn.methods.contest.data import Dataset, Recording, counted_targets
from spikedyn.methods.contest.terms import METHODS, Terms
from spikedyn.methods.readout import Sequences, together
from spikedyn.utils.checks import finite

COSTS = ("state_size", "neurons", "parameters", "multiply_adds", "spikes")
_LOIHI_ROWS, _LOIHI_RECORDINGS = 2000, 20  # the most that the slow emulator is fitted on


class MethodError(Exception):
    """A method has broken a rule of the contest, or has failed in its child process."""

    passing = False
    """Whether the machine may be at fault, as when memory or a file is missing."""


def method_class(method: str | type) -> type:
    """The class for a name in `METHODS` or for ``module:Class``."""
    kind: Any = method
    if isinstance(method, str):
        if method not in METHODS and ":" not in method:
            raise MethodError(f"{method}: should be module:Class, or one of {', '.join(METHODS)}")
        module, _, name = METHODS.get(method, method).partition(":")
        kind = getattr(resolve_name(module), name, None)
    if not all(callable(getattr(kind, needed, None)) for needed in ("fit", "predict")):
        raise MethodError(f"{method}: is not a class with fit and predict")
    return kind


def _call(
    function: Callable[..., Any], offered: Mapping[str, Any], *args: Any, **kwargs: Any
) -> Any:
    """Call `function`, with those of the `offered` keywords that it names."""
    names = inspect.signature(function).parameters
    return function(
        *args, **{key: value for key, value in offered.items() if key in names} | kwargs
    )


@dataclass(frozen=True)
class Scale:
    """Each channel's mean and standard deviation."""

    mean: np.ndarray
    std: np.ndarray

    @classmethod
    def of(cls, rows: np.ndarray, scaled: bool) -> "Scale":
        """The scale of `rows`, or one that changes nothing unless `scaled`."""
        if not scaled:
            return cls(np.zeros(rows.shape[1]), np.ones(rows.shape[1]))
        return cls(rows.mean(axis=0), np.where(np.ptp(rows, axis=0), rows.std(axis=0), 1))

    def apply(self, sequences: Sequences) -> Sequences:
        """Standardised copies, so a method that writes into its data harms nothing."""
        return together((rows - self.mean) / self.std for rows in sequences)


@dataclass(frozen=True)
class Fitted:
    """A fitted method, which takes and gives values in the units of its data.

    Attributes
    ----------
    method
        The instance, which works on standardised values.
    inputs, targets
        The scales of the training data.
    seconds
        The CPU time of the fit.
    training
        What it was fitted to.
    """

    method: Any
    inputs: Scale
    targets: Scale
    seconds: float
    training: Sequence[Recording] = field(repr=False)

    def predict(self, inputs: Any, *, loihi: bool = False) -> Any:
        """The output for one sequence, (steps,) or (steps, channels), or for several.

        With `loihi`, the spiking DN is fitted to the Loihi emulator, and runs on it.
        """
        if not isinstance(inputs, list | tuple):
            inputs = np.asarray(inputs)  # a pandas table is indexed by its labels
        if not len(inputs):
            raise ValidationError("must have at least one step", "inputs")
        single = np.ndim(inputs[0]) < 2
        sequences = [
            finite("inputs", u).reshape(len(u), -1) for u in ([inputs] if single else inputs)
        ]
        if wrong := {u.shape[1] for u in sequences} - {len(self.inputs.mean)}:
            reason = f"must have {len(self.inputs.mean)} channels, as in training, got {min(wrong)}"
            raise ValidationError(reason, "inputs")
        method = (self._for_loihi if loihi else self).method
        given = self._checked(method.predict(self.inputs.apply(sequences)), sequences)
        outputs = [y * self.targets.std + self.targets.mean for y in given]
        return outputs[0] if single else together(outputs)

    def _checked(self, given: Any, sequences: list[np.ndarray]) -> list[np.ndarray]:
        """The output as a list of (steps, channels). Axes of length 1 may have been left out."""
        name = f"{type(self.method).__name__}.predict"
        shapes = [(len(u), len(self.targets.mean)) for u in sequences]
        if len(set(shapes)) == 1:
            pairs = [(np.asarray(given, dtype=float), (len(shapes), *shapes[0]))]
        elif np.iterable(given) and len(given := list(given)) == len(shapes):
            pairs = [
                (np.asarray(y, dtype=float), (1, *s)) for y, s in zip(given, shapes, strict=True)
            ]
        else:
            raise MethodError(f"{name}: should return {len(shapes)} sequences, one for each input")
        for y, shape in pairs:
            if y.squeeze().shape != tuple(n for n in shape if n != 1):
                raise MethodError(
                    f"{name}: should return the targets' shape, {shape}, got {y.shape}"
                )
            if not np.isfinite(y).all():
                raise MethodError(f"{name}: returned NaN or infinity")
        return [rows for y, shape in pairs for rows in y.reshape(shape)]

    def counted(self, recordings: Sequence[Recording], *, loihi: bool = False) -> np.ndarray:
        """The outputs that count in an error, one recording after another."""
        outputs = self.predict([r.inputs for r in recordings], loihi=loihi)
        return np.vstack([y[r.counted] for y, r in zip(outputs, recordings, strict=True)])

    def error(self, recordings: Sequence[Recording], *, loihi: bool = False) -> float:
        """The RMS error on the recordings, in standard deviations of their target."""
        squares = squared_errors(self.counted(recordings, loihi=loihi), counted_targets(recordings))
        return float(np.sqrt(squares.mean()))

    def costs(self) -> dict[str, float]:
        """Each of `COSTS`, or NaN where the method's own ``costs()`` does not give it."""
        own = self.method.costs() if callable(getattr(self.method, "costs", None)) else {}
        return {name: float(own.get(name, np.nan)) for name in COSTS}

    def network(self, *, loihi: bool = False) -> nengo.Network:
        """The method as a new Nengo network for a time step of 1 ms, in the units of the data.

        Hold each sample at its ``input`` for ``sample_seconds``, and then read its ``output``.
        With `loihi`, the weights are those that suit Loihi, and not a CPU.
        """
        if not hasattr(self.method, "network"):
            raise MethodError(f"{type(self.method).__name__}: has no network; spiking_dn has one")
        inner = (self._for_loihi if loihi else self).method.network()
        u, y = self.inputs, self.targets
        network: Any = nengo.Network(label=inner.label, seed=inner.seed)
        with network:
            network.add(inner)
            network.input = nengo.Node(size_in=len(u.mean), label="input")
            network.output = nengo.Node(size_in=len(y.mean), label="output")
            for pre, post, factor, offset in (
                (network.input, inner.input, 1 / u.std, -u.mean / u.std),
                (inner.output, network.output, y.std, y.mean),
            ):
                nengo.Connection(pre, post, transform=np.diag(factor), synapse=None)
                nengo.Connection(nengo.Node(offset), post, synapse=None)
        network.sample_seconds = inner.sample_seconds
        return network

    @cached_property
    def _for_loihi(self) -> "Fitted":
        """The method as fitted to the Loihi emulator, on the last rows of the training data."""
        if not hasattr(self.method, "for_loihi"):
            raise MethodError(f"{type(self.method).__name__}: cannot run on Loihi; spiking_dn can")
        warmup, left, u, y = max(r.start for r in self.training), _LOIHI_ROWS, [], []
        for r in self.training[::-1][:_LOIHI_RECORDINGS]:
            if left > 0:
                u.append(r.inputs[-left - warmup :])
                y.append(r.targets[-left - warmup :])
                left -= len(u[-1]) - warmup
        method = self.method.for_loihi(self.inputs.apply(u), self.targets.apply(y), warmup)
        return replace(self, method=method)


def squared_errors(outputs: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """Each row's squared error over the target's variance, as a mean over the channels."""
    return np.mean(((outputs - targets) / targets.std(axis=0)) ** 2, axis=1)


def fit(
    kind: type,
    settings: Mapping[str, Any],
    training: Sequence[Recording],
    terms: Terms | None,
    seed: int,
    *,
    scaled: bool = True,
    **offered: Any,
) -> Fitted:
    """Fit a new instance, which sees nothing but `training` and the `offered` keywords of ``fit``.

    The data are standardised, unless `scaled` or the class's attribute of that name is False.
    """
    scaled = scaled and getattr(kind, "scaled", True)
    inputs, targets = [r.inputs for r in training], [r.targets for r in training]
    u, y = Scale.of(np.vstack(inputs), scaled), Scale.of(np.vstack(targets), scaled)
    given = {"seed": seed}
    if terms:
        given |= {"size": terms.size, "neurons_each": terms.neurons, "updates": terms.updates}
    offered["warmup"] = max(r.start for r in training)
    started = time.process_time()
    method = _call(kind, given, **settings)
    _call(method.fit, offered, u.apply(inputs), y.apply(targets))
    return Fitted(method, u, y, time.process_time() - started, training)


def refit(
    method: str | type,
    settings: Mapping[str, Any] | str,
    data: Dataset,
    terms: Terms = Terms(),  # noqa: B008, since it is frozen
    *,
    seed: int,
) -> Fitted:
    """The method that a contest tested, fitted again to the same training data.

    Parameters
    ----------
    method, data, terms
        As they were given to `compete`.
    settings, seed
        From a row of its scores. The settings may be a mapping or its JSON.
    """
    values = json.loads(settings) if isinstance(settings, str) else settings
    return fit(method_class(method), values, data.training, terms, int(seed))

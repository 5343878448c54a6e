"""Layers in sequence, applied to a user's arrays."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from nengo.exceptions import ValidationError
from numpy.typing import ArrayLike

from spikedyn.deep.checkpoints import leaves
from spikedyn.deep.layers import Layer, Weights
from spikedyn.deep.runners import Examples, precision, runner
from spikedyn.utils import checks


def count_parameters(weights: Weights) -> int:
    """The number of trainable values in a stack's weights."""
    return sum(np.size(array) for _, array in leaves(weights))


@dataclass(frozen=True)
class Stack:
    """Layers, each fully connected to the next, that start every sequence at rest.

    A stack holds no weights. Those are a list with a dict of arrays per layer, in single precision
    unless JAX is set to double. Inputs and targets have the shape (sequences, steps, features).

    Parameters
    ----------
    layers
        Any mix of `LSTM`, `DelayCells` and `Dense`.
    name
        What progress lines and errors call the model.
    """

    layers: Sequence[Layer]
    name: str = "stack"

    def __post_init__(self) -> None:
        layers = tuple(self.layers) if np.iterable(self.layers) else ()
        if not layers or not all(isinstance(layer, Layer) for layer in layers):
            raise ValidationError(
                f"must be a list of LSTM, DelayCells or Dense layers, got {self.layers!r}", "layers"
            )
        object.__setattr__(self, "layers", layers)

    def init(self, features: int, *, seed: int) -> Weights:
        """Initial weights for inputs with this many features."""
        rng = np.random.default_rng(checks.integer("seed", seed, least=0))
        widths = self._widths(checks.integer("features", features))
        return self._checked([layer._init(inputs, rng) for layer, inputs in widths], features)

    def predict(self, weights: Weights, inputs: ArrayLike, *, batch_size: int = 32) -> np.ndarray:
        """The last layer's output at every step, on a GPU `batch_size` sequences at a time."""
        x = _sequences("inputs", inputs)
        weights = self._checked(weights, x.shape[-1])
        size = checks.integer("batch_size", batch_size)
        return runner(self.layers, x.shape, learning=False).outputs(weights, x, size)

    def loss_and_gradient(
        self, weights: Weights, inputs: ArrayLike, targets: ArrayLike
    ) -> tuple[float, Weights]:
        """The mean squared error on one batch, and its gradient in the shape of the weights."""
        examples = self._examples(inputs, targets)
        weights = self._checked(weights, examples.inputs.shape[-1])
        run = runner(self.layers, examples.inputs.shape, learning=True)
        return run.loss_and_gradient(weights, examples, np.arange(len(examples.inputs)))

    def multiply_adds(self, features: int) -> int:
        """The number of multiply-adds in the matrix products of one step of one sequence.

        The count follows the layers' equations, so it does not depend on how they are computed.
        """
        widths = self._widths(checks.integer("features", features))
        return sum(layer._multiply_adds(inputs) for layer, inputs in widths)

    def _widths(self, features: int) -> list[tuple[Layer, int]]:
        """Each layer with its number of inputs."""
        inputs = [features, *(layer.units for layer in self.layers[:-1])]
        return list(zip(self.layers, inputs, strict=True))

    def _checked(self, weights: Weights, features: int) -> Weights:
        """The weights in working precision, if they suit the layers and such inputs."""
        listed = isinstance(weights, Sequence) and all(isinstance(w, Mapping) for w in weights)
        if not listed or len(weights) != len(self.layers):
            raise ValidationError(
                f"must be a list of {len(self.layers)} dicts, one per layer, as from Stack.init",
                "weights",
            )
        checked = []
        for index, (layer, inputs) in enumerate(self._widths(features)):
            name = f"weights[{index}]"
            own = {key: _real(f"{name}[{key!r}]", value) for key, value in weights[index].items()}
            own = {key: np.require(value, requirements="W") for key, value in own.items()}
            shapes = {key: value.shape for key, value in own.items()}
            if shapes != layer._shapes(inputs):
                raise ValidationError(
                    f"{type(layer).__name__} with {inputs} input features needs the shapes "
                    f"{layer._shapes(inputs)}, got {shapes}",
                    name,
                )
            checked.append(own)
        return checked

    def _examples(self, inputs: ArrayLike, targets: ArrayLike, role: str = "") -> Examples:
        x, y = _sequences(f"{role}inputs", inputs), _sequences(f"{role}targets", targets)
        expected = (*x.shape[:2], self.layers[-1].units)
        if y.shape != expected:
            raise ValidationError(
                f"must have the shape {expected}, to match the inputs and the last layer, "
                f"got {y.shape}",
                f"{role}targets",
            )
        return Examples(x, y)


def _real(name: str, values: Any) -> np.ndarray:
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise ValidationError("must be an array: pad rows to one length", name) from error
    if array.dtype.kind not in "biuf":
        raise ValidationError(f"must hold real numbers, got {array.dtype}", name)
    with np.errstate(over="ignore"):
        array = array.astype(precision(), order="C", copy=False)
    if not np.isfinite(array).all():
        raise ValidationError(f"must be finite as {array.dtype}, but has NaN or infinity", name)
    return array


def _sequences(name: str, values: ArrayLike) -> np.ndarray:
    array = _real(name, values)
    if array.ndim != 3 or not array.size:
        raise ValidationError(
            f"must have the shape (sequences, steps, features), none 0, got {array.shape}", name
        )
    return array

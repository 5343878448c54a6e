"""The base class of all layers, the dense layer and the LSTM layer."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from nengo.exceptions import ValidationError

from spikedyn.deep.initializers import glorot_uniform, orthogonal
from spikedyn.utils import checks

LayerWeights = Mapping[str, Any]
Weights = Sequence[LayerWeights]


@dataclass(frozen=True)
class Layer(ABC):
    """A layer's sizes and options. It holds no weights, so JAX can compile a function for it."""

    units: int

    def __post_init__(self) -> None:
        checks.integer("units", self.units)

    @abstractmethod
    def _shapes(self, inputs: int) -> dict[str, tuple[int, ...]]:
        """The shape of each trainable array."""

    @abstractmethod
    def _init(self, inputs: int, rng: np.random.Generator) -> LayerWeights:
        """Initial values of the trainable arrays."""

    @abstractmethod
    def _multiply_adds(self, inputs: int) -> int:
        """The number of multiply-adds in the matrix products of one step."""


def require_choice(name: str, value: Any, *choices: str) -> None:
    """Refuse a value that is not among the choices."""
    if value not in choices:
        raise ValidationError(f"must be {' or '.join(map(repr, choices))}, got {value!r}", name)


@dataclass(frozen=True)
class Dense(Layer):
    """A layer that computes ``activation(x @ kernel + bias)`` at every step.

    Parameters
    ----------
    units
        The number of outputs.
    activation
        ``"linear"`` or ``"tanh"``.
    """

    activation: str = "linear"

    def __post_init__(self) -> None:
        super().__post_init__()
        require_choice("activation", self.activation, "linear", "tanh")

    def _shapes(self, inputs: int) -> dict[str, tuple[int, ...]]:
        return {"kernel": (inputs, self.units), "bias": (self.units,)}

    def _init(self, inputs: int, rng: np.random.Generator) -> LayerWeights:
        return {"kernel": glorot_uniform(rng, inputs, self.units), "bias": np.zeros(self.units)}

    def _multiply_adds(self, inputs: int) -> int:
        return inputs * self.units


@dataclass(frozen=True)
class LSTM(Layer):
    """A layer of LSTM cells with the defaults of Keras 2.2.

    The gates are hard sigmoids, ``clip(0.2 z + 0.5, 0, 1)``. The weights are ``kernel``
    (inputs, 4 units; Glorot uniform), ``recurrent_kernel`` (units, 4 units; orthogonal) and
    ``bias`` (1 for the forget gate, else 0), in Keras's order: input, forget, candidate, output.

    Parameters
    ----------
    units
        The number of cells.
    """

    def _shapes(self, inputs: int) -> dict[str, tuple[int, ...]]:
        n = self.units
        return {"kernel": (inputs, 4 * n), "recurrent_kernel": (n, 4 * n), "bias": (4 * n,)}

    def _init(self, inputs: int, rng: np.random.Generator) -> LayerWeights:
        n = self.units
        return {
            "kernel": glorot_uniform(rng, inputs, 4 * n),
            "recurrent_kernel": orthogonal(rng, n, 4 * n),
            "bias": np.repeat([0.0, 1.0, 0.0, 0.0], n),
        }

    def _multiply_adds(self, inputs: int) -> int:
        return 4 * self.units * (inputs + self.units)

"""What a stack asks of a layer, and the layer without a state."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import jax.numpy as jnp
import numpy as np
from jax import Array
from nengo.exceptions import ValidationError

from spikedyn.deep.initializers import glorot_uniform
from spikedyn.deep.products import Factor, multiply
from spikedyn.utils import checks

LayerWeights = Mapping[str, Any]
Advance = Callable[[Any, Array], tuple[Any, Array]]
"""``advance(state, inputs) -> state, outputs`` over a chunk of shape (steps, features, batch).

With the batch last, every matrix product and every gate is a run of whole SIMD vectors.
"""


@dataclass(frozen=True)
class Layer(ABC):
    """The shape of a layer. It holds no weights, so it can key a compiled function."""

    units: int

    _chunk: ClassVar[int] = 20
    """Steps to advance by at once: few enough for their intermediate values to stay in cache."""

    def __post_init__(self) -> None:
        checks.integer("units", self.units)

    @abstractmethod
    def _shapes(self, inputs: int) -> dict[str, tuple[int, ...]]:
        """The shape of each trainable array."""

    @abstractmethod
    def _init(self, inputs: int, rng: np.random.Generator) -> LayerWeights:
        """Initial values of the trainable arrays."""

    def _rank(self, weights: LayerWeights) -> int:
        """A size that depends on the weights' values, and so must be known before compiling."""
        return 0

    @abstractmethod
    def _start(self, weights: LayerWeights, batch: int, rank: int) -> tuple[Advance, Any]:
        """The function that advances the layer, and its state at rest."""


def require_choice(name: str, value: Any, *choices: str) -> None:
    """Refuse a value that is not among the choices."""
    if value not in choices:
        raise ValidationError(f"must be {' or '.join(map(repr, choices))}, got {value!r}", name)


@dataclass(frozen=True)
class Dense(Layer):
    """The same affine map at every step, with weights ``kernel`` (inputs, units) and ``bias``.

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

    def _start(self, weights: LayerWeights, batch: int, rank: int) -> tuple[Advance, Any]:
        kernel = Factor.of(weights["kernel"].T)

        def advance(state: None, x: Array) -> tuple[None, Array]:
            steps, inputs, _ = x.shape
            z = multiply(kernel, x.swapaxes(0, 1).reshape(inputs, -1)) + weights["bias"][:, None]
            y = jnp.tanh(z) if self.activation == "tanh" else z
            return state, y.reshape(self.units, steps, batch).swapaxes(0, 1)

        return advance, None

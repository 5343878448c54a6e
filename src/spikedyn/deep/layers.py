"""What a stack asks of a layer, and the layer without a state."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from nengo.exceptions import ValidationError

from spikedyn.deep.correlation import correlate
from spikedyn.deep.initializers import glorot_uniform
from spikedyn.deep.lanes import LANES
from spikedyn.deep.passes import BLOCK, Memory, Pass
from spikedyn.deep.pointwise import squash, through_tanh
from spikedyn.deep.products import multiply
from spikedyn.utils import checks

LayerWeights = Mapping[str, Any]
Weights = Sequence[LayerWeights]


@dataclass(frozen=True)
class Layer(ABC):
    """The shape of a layer. It holds no weights, so it can key a function that JAX compiles."""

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

    @abstractmethod
    def _kept(self, inputs: int) -> float:
        """About how many values a backward pass needs, for each step of each sequence."""

    @abstractmethod
    def _pass(self, inputs: int, memory: Memory) -> Pass:
        """What runs the layer on a CPU."""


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

    def _multiply_adds(self, inputs: int) -> int:
        return inputs * self.units

    def _kept(self, inputs: int) -> float:
        return self.units

    def _pass(self, inputs: int, memory: Memory) -> Pass:
        return _DensePass(self, memory)


class _DensePass(Pass):
    def __init__(self, layer: Dense, memory: Memory) -> None:
        self.squashed = layer.activation == "tanh"
        self.y = memory.own(memory.steps, layer.units)

    def load(self, weights: LayerWeights, learning: bool) -> None:
        self.kernel, self.bias = weights["kernel"], np.repeat(weights["bias"][:, None], LANES, 1)
        self.slopes = {name: np.zeros(w.shape, w.dtype) for name, w in weights.items()}

    def forward(self, x: np.ndarray, state: Any) -> tuple[np.ndarray, Any]:
        for start in range(0, len(x), BLOCK):
            y = self.y[start : start + BLOCK]
            y[:] = self.bias
            multiply(self.kernel.T, x[start : start + BLOCK], y, add=True)
            if self.squashed:
                squash(y)
        return self.y[: len(x)], None

    def backward(self, x: np.ndarray, dy: np.ndarray, dx: np.ndarray | None, later: Any) -> Any:
        for start in range(0, len(x), BLOCK):
            block = slice(start, start + BLOCK)
            if self.squashed:
                through_tanh(self.y[block], dy[block])
            correlate(x[block], dy[block], self.slopes["kernel"])
            self.slopes["bias"] += dy[block].sum(axis=0).sum(axis=1)
            if dx is not None:
                multiply(self.kernel, dy[block], dx[block])

    def gradient(self) -> LayerWeights:
        return self.slopes

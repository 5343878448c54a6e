"""The interface of a layer's CPU kernel, and the reusable memory that the kernels work in."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from spikedyn.compiled.memory import aligned_empty
from spikedyn.deep.kernels.simd import LANES

BLOCK = 100
"""Sequences are padded to a multiple of this many steps."""


@dataclass
class Workspace:
    """Allocates arrays of shape (..., LANES) for segments of `steps` steps. Updates reuse them."""

    steps: int
    dtype: np.dtype
    learning: bool
    _shared: dict[Any, np.ndarray] = field(default_factory=dict)

    def own(self, *shape: int) -> np.ndarray:
        """A new array. Each page is touched now, so that no timed epoch pays for mapping it."""
        array = aligned_empty((*shape, LANES), self.dtype)
        array.ravel()[::1024] = 0
        return array

    def shared(self, name: str, *shape: int) -> np.ndarray:
        """A scratch array, which all layers that ask for this name and shape share."""
        if (name, shape) not in self._shared:
            self._shared[name, shape] = self.own(*shape)
        return self._shared[name, shape]


class LayerKernel(ABC):
    """Runs one layer on segments of shape (steps, features, LANES). A state of None means zero."""

    @staticmethod
    @abstractmethod
    def stored(layer: Any, inputs: int) -> float:
        """About how many values the backward pass needs for each step of each sequence."""

    @abstractmethod
    def load(self, weights: Mapping[str, Any], learning: bool) -> None:
        """Take these weights, and start their gradient at zero."""

    @abstractmethod
    def forward(self, x: np.ndarray, state: Any) -> tuple[np.ndarray, Any]:
        """Return the outputs and the final state. The next call overwrites the outputs."""

    @abstractmethod
    def backward(self, x: np.ndarray, dy: np.ndarray, dx: np.ndarray | None, later: Any) -> Any:
        """Backpropagate through the last call of `forward`, adding to the weights' gradient.

        `dy` and `later` are the gradients at the outputs and at the final state. The method
        overwrites `dy`, fills `dx` with the gradient at `x`, and returns that at the first state.
        """

    @abstractmethod
    def gradient(self) -> Mapping[str, Any]:
        """The gradient at the weights, summed over the calls of `backward` since `load`."""

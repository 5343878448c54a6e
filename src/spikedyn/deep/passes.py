"""What a layer does to run on a CPU, and the memory that it does so in."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from spikedyn.compiled.memory import aligned_empty
from spikedyn.deep.lanes import LANES

BLOCK = 100
"""Sequences are padded to a multiple of this many steps."""


@dataclass
class Memory:
    """Arrays of shape (..., LANES) for a segment of `steps` steps, which every update reuses."""

    steps: int
    dtype: np.dtype
    learning: bool
    _shared: dict[Any, np.ndarray] = field(default_factory=dict)

    def own(self, *shape: int) -> np.ndarray:
        """A new array. It is written to, so that no timed epoch pays for mapping its pages."""
        array = aligned_empty((*shape, LANES), self.dtype)
        array.ravel()[::1024] = 0
        return array

    def shared(self, name: str, *shape: int) -> np.ndarray:
        """The one array of this name and shape, for values that do not outlive a call."""
        if (name, shape) not in self._shared:
            self._shared[name, shape] = self.own(*shape)
        return self._shared[name, shape]


class Pass(ABC):
    """A layer at work on segments of shape (steps, features, LANES). A state of None is rest."""

    @abstractmethod
    def load(self, weights: Mapping[str, Any], learning: bool) -> None:
        """Take these weights, and start their gradient at zero."""

    @abstractmethod
    def forward(self, x: np.ndarray, state: Any) -> tuple[np.ndarray, Any]:
        """The outputs, which the next call overwrites, and the state after them."""

    @abstractmethod
    def backward(self, x: np.ndarray, dy: np.ndarray, dx: np.ndarray | None, later: Any) -> Any:
        """Add the last `forward` to the gradient, given the slopes by its outputs and final state.

        Fills `dx` with the slope by `x`, spoils `dy`, and returns the slope by the first state.
        """

    @abstractmethod
    def gradient(self) -> Mapping[str, Any]:
        """The sum of all that `backward` has added."""

"""Chooses where a stack runs, and in what precision. JAX loads slowly, so it is imported late."""

import os
import sys
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple, Protocol

import numpy as np

from spikedyn.deep.layers import Layer, Weights
from spikedyn.utils.accelerators import has_jax_plugin


class Examples(NamedTuple):
    """Inputs and targets, each of shape (sequences, steps, features)."""

    inputs: np.ndarray
    targets: np.ndarray


class Runner(Protocol):
    """Runs a stack's layers. `size` bounds how many sequences a GPU takes at once."""

    def outputs(self, weights: Weights, inputs: np.ndarray, size: int) -> np.ndarray:
        """The last layer's output at every step."""

    def loss(self, weights: Weights, examples: Examples, size: int) -> float:
        """The mean squared error."""

    def loss_and_gradient(
        self, weights: Weights, examples: Examples, rows: np.ndarray
    ) -> tuple[float, Weights]:
        """The mean squared error on the chosen sequences, and its gradient."""


def batches(rows: np.ndarray, size: int) -> list[np.ndarray]:
    """Split the rows into batches of `size`. The last batch may be shorter."""
    return np.split(rows, range(size, len(rows), size))


def precision() -> np.dtype:
    """The dtype of all arrays: single precision, unless JAX is set to double."""
    if "jax" not in sys.modules and "JAX_ENABLE_X64" not in os.environ:
        return np.dtype(np.float32)
    import jax

    return np.dtype(jax.dtypes.canonicalize_dtype(float))


@cache
def accelerated() -> bool:
    """Whether JAX has a device other than the CPU."""
    if not has_jax_plugin():
        return False
    import jax

    return jax.default_backend() != "cpu"


def runner(layers: Sequence[Layer], shape: tuple[int, ...], *, learning: bool) -> Runner:
    """A runner for inputs of about this shape. It can compute gradients if `learning`."""
    if accelerated():
        from spikedyn.deep.jax_runner import JaxRunner

        return JaxRunner(tuple(layers))
    from spikedyn.deep.kernels.runner import CpuRunner

    return CpuRunner(layers, shape, precision(), learning)

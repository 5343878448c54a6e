"""Matrix products whose gradients are as fast as they are.

On a CPU, XLA's fastest kernel does not take a transposed left factor, which is just what
backpropagation produces. A matrix that a loop applies many times is therefore transposed once.
"""

from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array, lax


class Factor(NamedTuple):
    """A matrix, or a batch of them, with its transpose."""

    matrix: Array
    transpose: Array

    @classmethod
    def of(cls, matrix: Array) -> "Factor":
        """Pair a matrix with its transpose, outside the loop that will use it."""
        return cls(matrix, lax.stop_gradient(matrix).mT)


@jax.custom_vjp
def multiply(left: Factor, right: Array) -> Array:
    """``left.matrix @ right``, for operands with the same batch dimensions."""
    return left.matrix @ right


def _forward(left: Factor, right: Array) -> tuple[Array, tuple[Array, Array]]:
    return left.matrix @ right, (left.transpose, right)


def _backward(saved: tuple[Array, Array], slope: Array) -> tuple[Factor, Array]:
    transpose, right = saved
    return Factor(slope @ right.mT, jnp.zeros_like(transpose)), transpose @ slope


multiply.defvjp(_forward, _backward)

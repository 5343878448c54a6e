"""The LSTM of Keras 2.2, with a backward pass that keeps weight gradients out of the loop."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array, lax

from spikedyn.deep.initializers import glorot_uniform, orthogonal
from spikedyn.deep.layers import Advance, Layer, LayerWeights
from spikedyn.deep.products import Factor

State = tuple[Array, Array]
"""The output h and the memory c, each (units, batch)."""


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

    def _start(self, weights: LayerWeights, batch: int, rank: int) -> tuple[Advance, Any]:
        # One product per step, of [x, h, 1], gives all four gates.
        joined = jnp.vstack([weights["kernel"], weights["recurrent_kernel"], weights["bias"]])
        rest = jnp.zeros((self.units, batch), joined.dtype)
        return partial(_advance, Factor.of(joined.T)), (rest, rest)


def _gate(z: Array) -> Array:
    return jnp.clip(0.2 * z + 0.5, 0, 1)


def _through_gate(z: Array, slope: Array) -> Array:
    return jnp.where(jnp.abs(z) < 2.5, 0.2 * slope, 0)


def _step(matrix: Array, state: State, x: Array) -> tuple[State, tuple[Array, tuple[Array, ...]]]:
    """One step, and the partial derivatives that the backward pass will multiply by."""
    h, before = state
    i, f, g, o = jnp.split(matrix @ jnp.concatenate([x, h, jnp.ones_like(h[:1])]), 4)
    candidate = jnp.tanh(g)
    c = _gate(f) * before + _gate(i) * candidate
    squashed = jnp.tanh(c)
    h = _gate(o) * squashed
    partials = (
        _through_gate(i, candidate),
        _through_gate(f, before),
        _gate(i) * (1 - candidate**2),
        _gate(f),
        _through_gate(o, squashed),
        _gate(o) * (1 - squashed**2),
    )
    return (h, c), (h, partials)


def _forward(weights: Factor, state: State, x: Array) -> tuple[tuple[State, Array], Any]:
    last, stacked = lax.scan(partial(_step, weights.matrix), state, x)
    h, partials = stacked
    return (last, h), (weights.transpose, x, state[0], h, partials)


def _backward(saved: Any, slopes: tuple[State, Array]) -> tuple[Factor, State, Array]:
    transpose, x, first, h, partials = saved
    steps, inputs, batch = x.shape

    def step(later: State, now: Any) -> tuple[State, tuple[Array, Array]]:
        from_above, (c_by_i, c_by_f, c_by_g, c_by_c, h_by_o, h_by_c) = now
        dh = later[0] + from_above
        dc = later[1] + dh * h_by_c
        dz = jnp.concatenate([dc * c_by_i, dc * c_by_f, dc * c_by_g, dh * h_by_o])
        back = transpose @ dz
        return (back[inputs:-1], dc * c_by_c), (back[:inputs], dz)

    dstate, stacked = lax.scan(step, slopes[0], (slopes[1], partials), reverse=True)
    dx, dz = stacked
    previous = jnp.concatenate([first[None], h[:-1]])
    fed = jnp.concatenate([x, previous, jnp.ones_like(h[:, :1])], axis=1)
    # All the chunk's steps in one product.
    dmatrix = dz.swapaxes(0, 1).reshape(-1, steps * batch) @ fed.mT.reshape(steps * batch, -1)
    return Factor(dmatrix, jnp.zeros_like(transpose)), dstate, dx


@jax.custom_vjp
def _advance(weights: Factor, state: State, x: Array) -> tuple[State, Array]:
    return _forward(weights, state, x)[0]


_advance.defvjp(_forward, _backward)

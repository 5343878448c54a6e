"""Running layers over long sequences, a chunk of steps at a time.

A chunk passes through every layer before the next begins, and the backward pass recomputes it
from the states at its start. That costs a second forward pass, but intermediate values never
leave the cache. Of all the steps, only the delay cells' decoded outputs are kept in memory.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array, lax

from spikedyn.deep.blocks import DECODED
from spikedyn.deep.layers import Layer, LayerWeights

Weights = Sequence[LayerWeights]
Plan = tuple[tuple[Layer, int], ...]
"""Each layer with its rank: what is fixed in a compiled function."""

_KEEP = jax.checkpoint_policies.save_only_these_names(DECODED)
_compiled = partial(
    jax.jit, static_argnums=0, compiler_options={"xla_cpu_prefer_vector_width": 512}
)


class Examples(NamedTuple):
    """Inputs and targets from `chunked`, and the number of steps before the padding."""

    inputs: Array
    targets: Array
    steps: int


def plan(layers: Sequence[Layer], weights: Weights) -> Plan:
    """The plan for these values of the weights."""
    return tuple((layer, layer._rank(own)) for layer, own in zip(layers, weights, strict=True))


def chunked(layers: Sequence[Layer], sequences: np.ndarray) -> Array:
    """Sequences on the device as (sequences, chunks, steps, features), padded with zeros."""
    count, steps, features = sequences.shape
    chunk = max(layer._chunk for layer in layers)
    padded = np.pad(sequences, [(0, 0), (0, -steps % chunk), (0, 0)])
    return jax.device_put(padded.reshape(count, -1, chunk, features))


def _chunk_of(sequences: Array, rows: Array, index: Array) -> Array:
    return sequences[rows, index].transpose(1, 2, 0)


def _unroll(
    plan: Plan, weights: Weights, inputs: Array, rows: Array, keep: Callable[[Array, Array], Array]
) -> Array:
    """``keep(outputs, index)`` for each chunk of the chosen sequences."""
    advances, rest = zip(
        *(layer._start(w, len(rows), rank) for (layer, rank), w in zip(plan, weights, strict=True)),
        strict=True,
    )

    @partial(jax.checkpoint, prevent_cse=False, policy=_KEEP)
    def chunk(states: list[Any], index: Array) -> tuple[list[Any], Array]:
        x, after = _chunk_of(inputs, rows, index), []
        for advance, state in zip(advances, states, strict=True):
            state, x = advance(state, x)
            after.append(state)
        return after, keep(x, index)

    return lax.scan(chunk, list(rest), jnp.arange(inputs.shape[1]))[1]


def _loss(plan: Plan, weights: Weights, examples: Examples, rows: Array) -> Array:
    def squared_error(y: Array, index: Array) -> Array:
        real = index * len(y) + jnp.arange(len(y)) < examples.steps
        error = y - _chunk_of(examples.targets, rows, index)
        return jnp.sum(jnp.where(real[:, None, None], error, 0) ** 2)

    total = _unroll(plan, weights, examples.inputs, rows, squared_error).sum()
    return total / examples.steps / (len(rows) * examples.targets.shape[-1])


def _outputs(plan: Plan, weights: Weights, inputs: Array, rows: Array) -> Array:
    y = _unroll(plan, weights, inputs, rows, lambda y, index: y)
    return y.reshape(-1, *y.shape[2:]).transpose(2, 0, 1)


outputs = _compiled(_outputs)
loss = _compiled(_loss)
loss_and_gradient = _compiled(jax.value_and_grad(_loss, argnums=1))

"""The layers' equations in plain JAX. GPUs run this form, and it tests the CPU's kernels."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array, lax
from jax.scipy.linalg import expm

from spikedyn.deep.delay import DelayCells
from spikedyn.deep.layers import LSTM, Dense, Layer, LayerWeights, Weights
from spikedyn.deep.runners import Examples, batches


def _dense(layer: Dense, w: LayerWeights, x: Array) -> Array:
    z = x @ w["kernel"] + w["bias"]
    return jnp.tanh(z) if layer.activation == "tanh" else z


def _lstm(layer: LSTM, w: LayerWeights, x: Array) -> Array:
    def step(state: tuple[Array, Array], now: Array) -> tuple[Any, Array]:
        h, c = state
        i, f, g, o = jnp.split(now @ w["kernel"] + h @ w["recurrent_kernel"] + w["bias"], 4, axis=1)
        i, f, o = (jnp.clip(0.2 * gate + 0.5, 0, 1) for gate in (i, f, o))
        c = f * c + i * jnp.tanh(g)
        h = o * jnp.tanh(c)
        return (h, c), h

    rest = jnp.zeros((x.shape[1], layer.units), x.dtype)
    return lax.scan(step, (rest, rest), x)[1]


def _delay_cells(layer: DelayCells, w: LayerWeights, x: Array) -> Array:
    n, q = layer.units, layer.order
    held = jnp.pad(jnp.column_stack(layer._dynamics(w)), ((0, 1), (0, 0))).astype(x.dtype)
    change = held / w["theta"][:, None, None]
    if layer.method == "zoh":
        # This corner is expm(change) - I. Subtracting I would lose a long delay's small step.
        padded = jnp.pad(jnp.dstack([change, change]), ((0, 0), (0, q + 1), (0, 0)))
        change = jax.vmap(expm)(padded)[:, : q + 1, q + 1 :]

    def step(state: Array, u: Array) -> tuple[Array, Array]:
        state += jnp.einsum("jpq,bjq->bjp", change[:, :q], jnp.dstack([state, u]))
        return state, state.reshape(-1, n * q)

    states = lax.scan(step, jnp.zeros((x.shape[1], n, q), x.dtype), x @ w["encoders"])[1]
    return jnp.tanh(states @ w["decoders"])


_FORMS: dict[type, Any] = {Dense: _dense, LSTM: _lstm, DelayCells: _delay_cells}


@partial(jax.jit, static_argnums=0)
def _outputs(layers: tuple[Layer, ...], weights: Weights, inputs: Array) -> Array:
    x = inputs.swapaxes(0, 1)
    for layer, own in zip(layers, weights, strict=True):
        x = next(form for kind, form in _FORMS.items() if isinstance(layer, kind))(layer, own, x)
    return x.swapaxes(0, 1)


@partial(jax.jit, static_argnums=0)
@partial(jax.value_and_grad, argnums=1)
def _loss_and_gradient(layers: tuple[Layer, ...], weights: Weights, x: Array, y: Array) -> Array:
    return jnp.mean((_outputs(layers, weights, x) - y) ** 2)


@dataclass(frozen=True)
class JaxRunner:
    """The `Runner` for any device that JAX supports."""

    layers: tuple[Layer, ...]

    def outputs(self, weights: Weights, inputs: np.ndarray, size: int) -> np.ndarray:
        """The last layer's output at every step."""
        return np.concatenate([_outputs(self.layers, weights, x) for x in batches(inputs, size)])

    def loss(self, weights: Weights, examples: Examples, size: int) -> float:
        """The mean squared error."""
        errors = self.outputs(weights, examples.inputs, size) - examples.targets
        return float(np.mean(errors**2, dtype=float))

    def loss_and_gradient(
        self, weights: Weights, examples: Examples, rows: np.ndarray
    ) -> tuple[float, Weights]:
        """The mean squared error on the chosen sequences, and its gradient."""
        loss, gradient = _loss_and_gradient(self.layers, weights, *(x[rows] for x in examples))
        return float(loss), jax.device_get(gradient)

"""CPU time of one gradient on 32 sequences of 5,000 steps, against a plain `lax.scan` LSTM."""

import os

os.environ["PJRT_NPROC"] = "1"  # XLA's thread pool, which is sized on import

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np

from spikedyn.deep import LSTM, DelayCells, Dense, Stack

BATCH, STEPS, ROUNDS = 32, 5000, 3


def naive_loss(weights: Any, x: jax.Array, target: jax.Array) -> jax.Array:
    """The LSTM stack as it is usually written: a scan per layer, differentiated by JAX."""

    def step(w: Any, state: Any, x: jax.Array) -> tuple[Any, jax.Array]:
        h, c = state
        z = x @ w["kernel"] + h @ w["recurrent_kernel"] + w["bias"]
        i, f, g, o = jnp.split(z, 4, axis=1)
        i, f, o = (jnp.clip(0.2 * gate + 0.5, 0, 1) for gate in (i, f, o))
        c = f * c + i * jnp.tanh(g)
        h = o * jnp.tanh(c)
        return (h, c), h

    x = x.swapaxes(0, 1)
    for w in weights[:-1]:
        rest = jnp.zeros((BATCH, len(w["recurrent_kernel"])))
        _, x = jax.lax.scan(partial(step, w), (rest, rest), x)
    y = jnp.tanh(x @ weights[-1]["kernel"] + weights[-1]["bias"])
    return jnp.mean((y.swapaxes(0, 1) - target) ** 2)


def side_by_side(calls: dict[str, Callable[[], Any]]) -> dict[str, float]:
    """The least CPU time of each call, taking turns, so that the first round compiles."""
    least = dict.fromkeys(calls, np.inf)
    for _ in range(ROUNDS):
        for name, call in calls.items():
            started = time.process_time()
            jax.block_until_ready(call())
            least[name] = min(least[name], time.process_time() - started)
    return least


def compare(layers: int, cells: DelayCells, outputs: int) -> None:
    rng = np.random.default_rng(0)
    x, y = (rng.uniform(-1, 1, (BATCH, STEPS, n)).astype(np.float32) for n in (1, outputs))
    lstm = Stack([LSTM(cells.units)] * layers + [Dense(outputs, "tanh")])
    dn = Stack([cells] * layers + [Dense(outputs)])
    weights = lstm.init(1, seed=0)
    seconds = side_by_side(
        {
            "naive": partial(jax.jit(jax.value_and_grad(naive_loss)), weights, x, y),
            "lstm": partial(lstm.loss_and_gradient, weights, x, y),
            "dn": partial(dn.loss_and_gradient, dn.init(1, seed=0), x, y),
        }
    )
    naive, ours, delay = seconds.values()
    print(
        f"{layers} x {cells.units}: naive LSTM {naive:.2f} s; "
        f"LSTM {ours:.2f} s ({naive / ours:.1f}x the naive, target 1.6x); "
        f"DN {delay:.2f} s ({ours / delay:.1f}x that LSTM, target 2x)",
        flush=True,
    )


if __name__ == "__main__":
    compare(3, DelayCells(50, 9, (100, 1000)), outputs=50)
    compare(4, DelayCells(100, 6, (25, 50), init="random", train_dynamics=True), outputs=1)

"""CPU time of an epoch: an update on 32 sequences of 5,000 steps, and validation on as many."""

import os

os.environ["PJRT_NPROC"] = "1"  # XLA's thread pool, which is sized on import
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import time
from collections.abc import Callable
from functools import partial

import numpy as np

from spikedyn.deep import LSTM, DelayCells, Dense, Stack, fit
from spikedyn.deep.jax_runner import JaxRunner
from spikedyn.deep.runners import Examples

BATCH, STEPS, ROUNDS = 32, 5000, 3


def epoch(stack: Stack, examples: Examples) -> float:
    """The second epoch of `fit`, which is like every later one."""
    trained = fit(stack, stack.init(1, seed=0), examples, examples, epochs=2, verbose=False)
    return trained.history["cpu_seconds"][-1]


def naive_epoch(stack: Stack, examples: Examples) -> float:
    """The same gradient and validation, by a `lax.scan` per layer that JAX differentiates."""
    run, weights = JaxRunner(tuple(stack.layers)), stack.init(1, seed=0)
    started = time.process_time()
    run.loss_and_gradient(weights, examples, np.arange(BATCH))
    run.loss(weights, examples, BATCH)
    return time.process_time() - started


def side_by_side(*calls: Callable[[], float]) -> np.ndarray:
    """The least time of each call, taking turns, so that the first round compiles."""
    return np.min([[call() for call in calls] for _ in range(ROUNDS)], axis=0)


def compare(layers: int, cells: DelayCells, outputs: int) -> None:
    rng = np.random.default_rng(0)
    data = Examples(*(rng.uniform(-1, 1, (BATCH, STEPS, n)).astype("f") for n in (1, outputs)))
    lstm = Stack([LSTM(cells.units)] * layers + [Dense(outputs, "tanh")])
    dn = Stack([cells] * layers + [Dense(outputs)])
    naive, ours, delay = side_by_side(
        partial(naive_epoch, lstm, data), partial(epoch, lstm, data), partial(epoch, dn, data)
    )
    print(
        f"{layers} x {cells.units}: naive LSTM {naive:.2f} s; "
        f"LSTM {ours:.2f} s ({naive / ours:.1f}x the naive); "
        f"DN {delay:.2f} s ({ours / delay:.1f}x that LSTM)",
        flush=True,
    )


if __name__ == "__main__":
    compare(3, DelayCells(50, 9, (100, 1000), method="euler"), outputs=50)
    compare(4, DelayCells(100, 6, (25, 50), init="random", train_dynamics=True), outputs=1)

"""The Mackey-Glass series, and the two tasks that are set on it."""

import numpy as np

from spikedyn.experiments.chapter_6.mackey_glass.params import Params

Pair = tuple[np.ndarray, np.ndarray]


def integrate(history: np.ndarray, substeps: int, steps: int) -> np.ndarray:
    """Euler's solution of dx/dt = 0.2 x(t - tau) / (1 + x(t - tau)^10) - 0.1 x at t = 1, 2, ...

    `history` has a row for each substep from t = -tau to t = 0, and a column per sequence.
    """
    lag = len(history) - 1
    x = np.concatenate([history, np.empty((steps * substeps, history.shape[1]))])
    for now in range(lag, len(x) - 1):
        past = x[now - lag]
        # Products round alike on every CPU. A power need not, and chaos would magnify that.
        tenth = np.square(np.square(np.square(past)) * past)
        x[now + 1] = x[now] + (0.2 * past / (1 + tenth) - 0.1 * x[now]) / substeps
    return x[lag + substeps :: substeps]


def datasets(p: Params, task: str, seed: int) -> list[Pair]:
    """Inputs and targets for training, validation and testing.

    The target is the series `horizon` steps ahead to ``predict``, and as many back to ``recall``.
    """
    counts = np.cumsum([p.training_sequences, p.validation_sequences, p.test_sequences])
    history = np.random.default_rng(seed).uniform(1.1, 1.3, (p.tau * p.substeps + 1, counts[-1]))
    x = integrate(history, p.substeps, p.transient + p.steps + p.horizon)[p.transient :]
    x = np.tanh(x - 1).T[..., None]
    x -= x.mean()
    earlier, later = x[:, : -p.horizon], x[:, p.horizon :]
    inputs, targets = {"predict": (earlier, later), "recall": (later, earlier)}[task]
    return list(zip(np.split(inputs, counts[:-1]), np.split(targets, counts[:-1]), strict=True))

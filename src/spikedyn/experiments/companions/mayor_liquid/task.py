"""The task of Mayor and Gerstner: to recall the past values of random walks."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from spikedyn.experiments.companions.mayor_liquid.params import Params, Recall
from spikedyn.kit import Trial
from spikedyn.networks.liquid import bounded_walk, linear_readout


class Task:
    """Training signals followed by new test signals, each after a time to settle.

    Trials of one index get the same signals, whatever the network or its drive.
    """

    def __init__(self, p: Params, recall: Recall, trial: Trial, signals: int = 1) -> None:
        self.dt, self.delays, settle = p.dt, recall.delays, round(p.settle / p.dt)
        walks = [
            bounded_walk(
                settle + steps,
                signals,
                recall.correlation_time / p.dt,
                seed=trial.shared_seed(part, signals, trial.index),
            )
            for part, steps in (("train", p.train_steps), ("test", p.test_steps))
        ]
        self.signals = np.vstack(walks)
        self.train = settle + np.arange(p.train_steps)
        self.test = len(walks[0]) + settle + np.arange(p.test_steps)

    def targets(self, steps: np.ndarray, delays: Sequence[float]) -> np.ndarray:
        """The signals as they were before these steps, as (step, delay, signal)."""
        lags = np.round(np.divide(delays, self.dt)).astype(int)
        return self.signals.take(steps[:, None] - lags, axis=0)

    def read_out(
        self, states: np.ndarray, delays: Sequence[float] = ()
    ) -> tuple[np.ndarray, np.ndarray]:
        """Test outputs (step, delay, signal) and weights (neuron, delay, signal) of readouts."""
        targets = self.targets(self.train, delays or self.delays)
        train = states[self.train[0] : self.train[-1] + 1]  # a view, not a copy
        weights, offsets = linear_readout(train, targets.reshape(len(targets), -1))
        outputs = states[self.test] @ weights + offsets
        return outputs.reshape(-1, *targets.shape[1:]), weights.reshape(-1, *targets.shape[1:])

    def score(self, outputs: np.ndarray, delays: Sequence[float] = ()) -> pd.DataFrame:
        """Each test output's correlation with its signal at each delay; by default the task's."""
        delays = delays or self.delays
        scores = correlation(outputs, self.targets(self.test, delays))
        delay, signal = np.indices(scores.shape).reshape(2, -1)
        return pd.DataFrame(
            {"delay": np.take(delays, delay), "signal": signal, "correlation": scores.ravel()}
        )

    @property
    def present(self) -> np.ndarray:
        """The test outputs of a network without memory, which repeats its input."""
        return self.targets(self.test, [0])


def correlation(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Pearson's correlation along the first axis; 0 where either is constant."""
    a, b = a - a.mean(axis=0), b - b.mean(axis=0)
    return (a * b).mean(axis=0) / np.maximum(a.std(axis=0) * b.std(axis=0), 1e-300)

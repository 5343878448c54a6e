"""A layer of LSTM cells, trained by backpropagation through time."""

from dataclasses import dataclass
from math import ceil
from typing import ClassVar

import numpy as np

from spikedyn import deep
from spikedyn.methods.readout import Sequences, Space, together

_BATCH = 16
_PHASES = ((0.8, 1.0), (0.2, 0.1))  # the share of the updates, and of the learning rate


@dataclass(kw_only=True)
class LSTM:
    """An LSTM layer and a linear readout, trained with Adam on windows drawn at random.

    Parameters
    ----------
    size, share
        The most cells, and the share of them that is used.
    seed
        For the first weights and the windows.
    updates
        The number of gradient steps, each on 16 windows.
    window
        The length of a window, in steps. Each starts from rest.
    learning_rate
        Adam's step size. The last fifth of the updates take a tenth of it.
    """

    space: ClassVar[Space] = {
        "share": ["log", 0.06, 1],
        "window": ["log", 20, 150],
        "learning_rate": ["log", 1e-3, 0.1],
    }

    size: int = 128
    seed: int = 0
    updates: int = 250
    share: float = 0.25
    window: float = 100
    learning_rate: float = 0.02

    def fit(self, inputs: Sequences, targets: Sequences) -> None:
        """Train all the weights."""
        self._channels, rng = inputs[0].shape[1], np.random.default_rng(self.seed)
        layers = [deep.LSTM(ceil(self.share * self.size)), deep.Dense(targets[0].shape[1])]
        self.stack = deep.Stack(layers, name="LSTM")
        self.weights = self.stack.init(self._channels, seed=self.seed)
        lengths = np.array([len(u) for u in inputs])
        window = min(round(self.window), int(np.median(lengths)))
        firsts = lengths.cumsum() - lengths
        starts = np.concatenate(
            [first + np.arange(n - window + 1) for first, n in zip(firsts, lengths, strict=True)]
        )
        u, y = (np.vstack(list(part)).astype(np.float32) for part in (inputs, targets))
        for share, slowing in _PHASES:
            rows = rng.choice(starts, (ceil(share * self.updates) * _BATCH, 1)) + np.arange(window)
            self.weights = deep.fit(
                self.stack,
                self.weights,
                (u[rows], y[rows]),
                (u[rows[:1]], y[rows[:1]]),  # required, but nothing is chosen by it
                epochs=1,
                batch_size=_BATCH,
                learning_rate=slowing * self.learning_rate,
                verbose=False,
            ).weights

    def predict(self, inputs: Sequences) -> Sequences:
        """The output at every step."""
        if isinstance(inputs, np.ndarray):
            return self.stack.predict(self.weights, inputs)
        return together(self.stack.predict(self.weights, u[None])[0] for u in inputs)

    def costs(self) -> dict[str, float]:
        """The size of the fitted method, and the work that it does for one step of the data."""
        return {
            "state_size": self.stack.layers[0].units,
            "parameters": deep.count_parameters(self.weights),
            "multiply_adds": self.stack.multiply_adds(self._channels),
        }

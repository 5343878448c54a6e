"""What most methods share: fixed dynamics, and a linear readout that ridge regression fits."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, ClassVar

import numpy as np

from spikedyn.solvers.ridge import ridges

Sequences = Sequence[np.ndarray] | np.ndarray
"""An array of shape (sequences, steps, channels), or a list of arrays (steps, channels)."""
Space = dict[str, list[Any]]
"""For each setting, ``[uniform, log or integer, low, high]`` or ``[choice, value, ...]``."""

BLOCK = 2048  # rows of values that are held at once
MEMORY = ["log", 2, 300]  # the range of every method's window, in steps
_REGS = np.logspace(-7, 0, 15)


def together(sequences: Iterable[np.ndarray]) -> Sequences:
    """The sequences as one array if they have one length, and otherwise as a list."""
    listed = list(sequences)
    return np.stack(listed) if len({len(each) for each in listed}) == 1 else listed


def apart(rows: np.ndarray, like: Sequences) -> Sequences:
    """Split consecutive rows into sequences with the lengths of `like`."""
    return together(np.split(rows, np.cumsum([len(each) for each in like])[:-1]))


def _best_reg(blocks: list[np.ndarray], y: np.ndarray) -> float:
    """The regularisation with which the first three quarters of the rows best predict the last."""
    cut, ends = max(1, 3 * len(y) // 4), np.cumsum([len(block) for block in blocks])
    halves = [
        np.split(b, [max(0, cut - end + len(b))]) for b, end in zip(blocks, ends, strict=True)
    ]
    earlier, later = ([rows for rows in side if len(rows)] for side in zip(*halves, strict=True))

    def best(regs: np.ndarray) -> float:
        solutions = ridges(earlier, blocks[0].shape[1], [(y[:cut], reg) for reg in regs])
        outputs = (np.vstack([y[:0], *(rows @ w for rows in later)]) for w in solutions)
        return regs[np.argmin([np.sum((output - y[cut:]) ** 2) for output in outputs])]

    try:
        return best(_REGS)
    except np.linalg.LinAlgError:  # the least of them are lost in rounding
        return best(_REGS[3:])


class Readout(ABC):
    """A method whose output is a weighted sum of some values, plus a constant.

    Attributes
    ----------
    reg : float or None
        The regularisation, as for `nengo.solvers.LstsqL2`. With None, `fit` chooses it from 1e-7
        to 1 on the last quarter of its own data, so that a search has a dimension less.
    weights : ndarray
        After `fit`, a row for each value and a last row for the constant.
    """

    space: ClassVar[Space]
    reg: float | None

    @abstractmethod
    def _prepare(self, inputs: Sequences) -> None:
        """Set up the dynamics for these training inputs."""

    @abstractmethod
    def _values(self, inputs: Sequences) -> Iterator[np.ndarray]:
        """What the readout sees: blocks of rows, one sequence after another."""

    @abstractmethod
    def _costs(self) -> dict[str, float]:
        """The costs of the dynamics, without the readout."""

    def fit(self, inputs: Sequences, targets: Sequences, warmup: int = 0) -> None:
        """Fit the readout to all but the first `warmup` steps of each sequence."""
        self._prepare(inputs)
        self._fit_readout(inputs, targets, warmup)

    def _fit_readout(self, inputs: Sequences, targets: Sequences, warmup: int) -> None:
        fitted = np.concatenate([np.arange(len(u)) >= warmup for u in inputs])
        y, columns = np.vstack(list(targets))[fitted], int(self._costs()["state_size"]) + 1
        blocks: Iterable[np.ndarray] = self._seen(inputs, fitted)
        if not (reg := self.reg):
            blocks = list(blocks)
            reg = _best_reg(blocks, y)
        (self.weights,) = ridges(blocks, columns, [(y, reg)])

    def _seen(self, inputs: Sequences, fitted: np.ndarray) -> Iterator[np.ndarray]:
        """The values in the `fitted` rows, with a column of ones."""
        row = 0
        for values in self._values(inputs):
            if len(kept := values[fitted[row : (row := row + len(values))]]):
                yield np.column_stack([kept, np.ones(len(kept))])

    def predict(self, inputs: Sequences) -> Sequences:
        """The output at every step."""
        outputs = [values @ self.weights[:-1] for values in self._values(inputs)]
        return apart(np.vstack(outputs) + self.weights[-1], inputs)

    def costs(self) -> dict[str, float]:
        """The size of the fitted method, and the work that it does for one step of the data."""
        costs = {**self._costs(), "parameters": self.weights.size}
        if "multiply_adds" in costs:
            costs["multiply_adds"] += self.weights[:-1].size
        return costs

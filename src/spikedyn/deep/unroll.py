"""Running layers over long sequences on a CPU, `LANES` sequences and a segment of steps at a time.

A gradient's segments are as long as `KEPT_BYTES` allows. The backward pass computes all but the
last of them again, from the states at their starts.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from spikedyn.deep.lanes import LANES
from spikedyn.deep.layers import Layer, Weights
from spikedyn.deep.passes import BLOCK, Memory
from spikedyn.deep.pointwise import compare

KEPT_BYTES = 1.42e9
_SHORT = 5 * BLOCK  # the segment where no gradient is wanted, so that it stays in cache


class Examples(NamedTuple):
    """Inputs and targets, each of shape (sequences, steps, features)."""

    inputs: np.ndarray
    targets: np.ndarray


class Runner(Protocol):
    """Runs a stack's layers. `size` bounds how many sequences a GPU takes at once."""

    def outputs(self, weights: Weights, inputs: np.ndarray, size: int) -> np.ndarray:
        """The last layer's output at every step."""

    def loss(self, weights: Weights, examples: Examples, size: int) -> float:
        """The mean squared error."""

    def loss_and_gradient(
        self, weights: Weights, examples: Examples, rows: np.ndarray
    ) -> tuple[float, Weights]:
        """The mean squared error on the chosen sequences, and its gradient."""


def batches(rows: np.ndarray, size: int) -> list[np.ndarray]:
    """The rows in runs of `size`; the last may be shorter."""
    return np.split(rows, range(size, len(rows), size))


class Unrolled:
    """The `Runner` for a CPU. It suits inputs of about this shape, and owns all its memory."""

    def __init__(
        self, layers: Sequence[Layer], shape: tuple[int, ...], dtype: np.dtype, learning: bool
    ) -> None:
        widths = [shape[-1], *(layer.units for layer in layers)]
        fed = list(zip(layers, widths, strict=False))
        kept = widths[0] + 2 * max(widths[1:]) + sum(layer._kept(n) for layer, n in fed)
        block_bytes = kept * BLOCK * LANES * dtype.itemsize
        longest = max(int(KEPT_BYTES // block_bytes), 1) * BLOCK if learning else _SHORT
        self.steps = min(longest, shape[1] + -shape[1] % BLOCK)
        memory = Memory(self.steps, dtype, learning)
        self.passes = [layer._pass(inputs, memory) for layer, inputs in fed]
        self.x = memory.own(self.steps, widths[0])
        # The slopes by the layers' outputs. Only two are needed at a time.
        self.slopes = [
            memory.shared(f"slope {index % 2}", self.steps, layer.units)
            for index, layer in enumerate(layers)
        ]

    def outputs(self, weights: Weights, inputs: np.ndarray, size: int) -> np.ndarray:
        """The last layer's output at every step."""
        out = np.empty((*inputs.shape[:2], self.slopes[-1].shape[1]), inputs.dtype)
        for rows, start, y in self._infer(weights, inputs):
            place = out[rows[0] : rows[-1] + 1, start : start + len(y)]
            place[:] = y[: place.shape[1], :, : len(rows)].transpose(2, 0, 1)
        return out

    def loss(self, weights: Weights, examples: Examples, size: int) -> float:
        """The mean squared error."""
        segments = self._infer(weights, examples.inputs)
        total = sum(self._compare(y, examples, rows, start, 0) for rows, start, y in segments)
        return total / examples.targets.size

    def loss_and_gradient(
        self, weights: Weights, examples: Examples, rows: np.ndarray
    ) -> tuple[float, Weights]:
        """The mean squared error on the chosen sequences, and its gradient."""
        self._load(weights, learning=True)
        count, total = len(rows) * examples.targets[0].size, 0.0
        starts = range(0, examples.inputs.shape[1], self.steps)
        for own in batches(rows, LANES):
            states: list[list[Any]] = [[None] * len(self.passes)]
            for start in starts[:-1]:
                states.append(self._forward(examples.inputs, own, start, self.steps, states[-1])[1])
            later: list[Any] = [None] * len(self.passes)
            for start in reversed(starts):
                x, _ = self._forward(examples.inputs, own, start, self.steps, states.pop())
                total += self._compare(x[-1], examples, own, start, 2 / count)
                slopes = [slope[: len(x[0])] for slope in self.slopes]
                for i in reversed(range(len(self.passes))):
                    below = slopes[i - 1] if i else None
                    later[i] = self.passes[i].backward(x[i], slopes[i], below, later[i])
        return total / count, [one.gradient() for one in self.passes]

    def _load(self, weights: Weights, learning: bool) -> None:
        for one, own in zip(self.passes, weights, strict=True):
            one.load(own, learning)

    def _infer(self, weights: Weights, inputs: np.ndarray) -> Iterator[tuple[Any, int, Any]]:
        """The rows, the first step and the outputs of each segment."""
        self._load(weights, learning=False)
        steps = min(self.steps, _SHORT)
        for rows in batches(np.arange(len(inputs)), LANES):
            states: list[Any] = [None] * len(self.passes)
            for start in range(0, inputs.shape[1], steps):
                x, states = self._forward(inputs, rows, start, steps, states)
                yield rows, start, x[-1]

    def _forward(
        self, inputs: np.ndarray, rows: np.ndarray, start: int, steps: int, states: list[Any]
    ) -> tuple[list[np.ndarray], list[Any]]:
        """A segment's inputs followed by each layer's outputs, and the states at its end."""
        given = inputs[rows, start : start + steps].transpose(1, 2, 0)
        x, after = [self.x[: len(given) + -len(given) % BLOCK]], []
        x[0][:] = 0
        x[0][: len(given), :, : len(rows)] = given
        for one, state in zip(self.passes, states, strict=True):
            y, state = one.forward(x[-1], state)
            x.append(y)
            after.append(state)
        return x, after

    def _compare(
        self, y: np.ndarray, examples: Examples, rows: np.ndarray, start: int, scale: float
    ) -> float:
        """A segment's sum of squared errors. The errors, times `scale`, become the last slope."""
        targets = examples.targets.reshape(len(examples.targets), -1)
        slope = self.slopes[-1][: len(y)].reshape(-1, LANES)
        return compare(y.reshape(-1, LANES), targets, rows, start * y.shape[1], scale, slope)

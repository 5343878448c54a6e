"""Runs a stack over long sequences on a CPU, `LANES` sequences and one segment of steps at a time.

The backward pass needs the values of the forward pass, so a segment is as long as `KEPT_BYTES` can
hold. If a sequence has several segments, the backward pass recomputes each but the last from the
state at its start.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from spikedyn.deep.delay import DelayCells
from spikedyn.deep.kernels.delay import DelayKernel
from spikedyn.deep.kernels.dense import DenseKernel
from spikedyn.deep.kernels.lstm import LSTMKernel
from spikedyn.deep.kernels.simd import LANES
from spikedyn.deep.kernels.workspace import BLOCK, Workspace
from spikedyn.deep.layers import LSTM, Dense, Layer, Weights
from spikedyn.deep.runners import Examples, batches

KEPT_BYTES = 1.42e9
_SHORT = 5 * BLOCK  # the length of a segment without a gradient, which fits the cache
_KERNELS: dict[type, Any] = {Dense: DenseKernel, LSTM: LSTMKernel, DelayCells: DelayKernel}


class CpuRunner:
    """The `Runner` for a CPU. It allocates all its memory once, for inputs of about `shape`."""

    def __init__(
        self, layers: Sequence[Layer], shape: tuple[int, ...], dtype: np.dtype, learning: bool
    ) -> None:
        widths = [shape[-1], *(layer.units for layer in layers)]
        fed = [
            (next(kernel for kind, kernel in _KERNELS.items() if isinstance(layer, kind)), layer, n)
            for layer, n in zip(layers, widths, strict=False)
        ]
        kept = (
            widths[0]
            + 2 * max(widths[1:])
            + sum(kernel.stored(layer, n) for kernel, layer, n in fed)
        )
        block_bytes = kept * BLOCK * LANES * dtype.itemsize
        longest = max(int(KEPT_BYTES // block_bytes), 1) * BLOCK if learning else _SHORT
        self.steps = min(longest, shape[1] + -shape[1] % BLOCK)
        memory = Workspace(self.steps, dtype, learning)
        self.kernels = [kernel(layer, inputs, memory) for kernel, layer, inputs in fed]
        self.x = memory.own(self.steps, widths[0])
        # The gradients at the layers' outputs. Only two of them are needed at a time.
        self.grads = [
            memory.shared(f"grad {index % 2}", self.steps, layer.units)
            for index, layer in enumerate(layers)
        ]

    def outputs(self, weights: Weights, inputs: np.ndarray, size: int) -> np.ndarray:
        """The last layer's output at every step."""
        out = np.empty((*inputs.shape[:2], self.grads[-1].shape[1]), inputs.dtype)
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
            states: list[list[Any]] = [[None] * len(self.kernels)]
            for start in starts[:-1]:
                states.append(self._forward(examples.inputs, own, start, self.steps, states[-1])[1])
            later: list[Any] = [None] * len(self.kernels)
            for start in reversed(starts):
                x, _ = self._forward(examples.inputs, own, start, self.steps, states.pop())
                total += self._compare(x[-1], examples, own, start, 2 / count)
                grads = [grad[: len(x[0])] for grad in self.grads]
                for i in reversed(range(len(self.kernels))):
                    below = grads[i - 1] if i else None
                    later[i] = self.kernels[i].backward(x[i], grads[i], below, later[i])
        return total / count, [one.gradient() for one in self.kernels]

    def _load(self, weights: Weights, learning: bool) -> None:
        for one, own in zip(self.kernels, weights, strict=True):
            one.load(own, learning)

    def _infer(self, weights: Weights, inputs: np.ndarray) -> Iterator[tuple[Any, int, Any]]:
        """The rows, the first step and the outputs of each segment."""
        self._load(weights, learning=False)
        steps = min(self.steps, _SHORT)
        for rows in batches(np.arange(len(inputs)), LANES):
            states: list[Any] = [None] * len(self.kernels)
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
        for one, state in zip(self.kernels, states, strict=True):
            y, state = one.forward(x[-1], state)
            x.append(y)
            after.append(state)
        return x, after

    def _compare(
        self, y: np.ndarray, examples: Examples, rows: np.ndarray, start: int, scale: float
    ) -> float:
        """A segment's sum of squared errors. The errors times `scale` start the backward pass."""
        total = 0.0
        for first in range(0, len(y), BLOCK):
            block = slice(first, first + BLOCK)
            targets = examples.targets[:, start:][rows, block].transpose(1, 2, 0)
            errors, unpadded = self.grads[-1][block], np.s_[: len(targets), :, : len(rows)]
            errors[:] = 0
            np.subtract(y[block][unpadded], targets, out=errors[unpadded])
            total += float(np.vdot(errors, errors))
            errors *= scale
        return total

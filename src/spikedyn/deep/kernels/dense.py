"""The forward and backward pass of a dense layer."""

from typing import Any

import numpy as np

from spikedyn.deep.kernels.matmul import multiply
from spikedyn.deep.kernels.outer_products import add_outer_products
from spikedyn.deep.kernels.simd import LANES
from spikedyn.deep.kernels.workspace import BLOCK, LayerKernel, Workspace
from spikedyn.deep.layers import Dense, LayerWeights


class DenseKernel(LayerKernel):
    """Computes ``y = activation(x @ kernel + bias)``, in blocks of steps that fit the cache."""

    @staticmethod
    def stored(layer: Dense, inputs: int) -> float:
        return layer.units

    def __init__(self, layer: Dense, inputs: int, memory: Workspace) -> None:
        self.squashed = layer.activation == "tanh"
        self.y = memory.own(memory.steps, layer.units)

    def load(self, weights: LayerWeights, learning: bool) -> None:
        self.kernel, self.bias = weights["kernel"], np.repeat(weights["bias"][:, None], LANES, 1)
        self.grads = {name: np.zeros(w.shape, w.dtype) for name, w in weights.items()}

    def forward(self, x: np.ndarray, state: Any) -> tuple[np.ndarray, Any]:
        for start in range(0, len(x), BLOCK):
            y = self.y[start : start + BLOCK]
            y[:] = self.bias
            multiply(self.kernel.T, x[start : start + BLOCK], y, add=True)
            if self.squashed:
                np.tanh(y, out=y)
        return self.y[: len(x)], None

    def backward(self, x: np.ndarray, dy: np.ndarray, dx: np.ndarray | None, later: Any) -> Any:
        for start in range(0, len(x), BLOCK):
            block = slice(start, start + BLOCK)
            if self.squashed:
                dy[block] *= 1 - self.y[block] ** 2
            add_outer_products(x[block], dy[block], self.grads["kernel"])
            self.grads["bias"] += dy[block].sum(axis=0).sum(axis=1)
            if dx is not None:
                multiply(self.kernel, dy[block], dx[block])

    def gradient(self) -> LayerWeights:
        return self.grads

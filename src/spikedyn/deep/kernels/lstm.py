"""The forward and backward pass of an LSTM layer."""

from typing import Any

import numpy as np
from numba import njit

from spikedyn.compiled.vectors import maximum, minimum, where
from spikedyn.deep.kernels.matmul import kernel, product, span
from spikedyn.deep.kernels.outer_products import DEPTH, add_outer_products
from spikedyn.deep.kernels.simd import load, store, tanh
from spikedyn.deep.kernels.workspace import LayerKernel, Workspace
from spikedyn.deep.layers import LSTM, LayerWeights


class LSTMKernel(LayerKernel):
    """Computes ``c = f c + i g`` and ``h = o tanh(c)``, with gates from one product of [x, h, 1].

    The gates and the output h are stored at every step. The cell state c is stored only every
    `DEPTH` steps, because the backward pass can recompute the rest from the gates.
    """

    @staticmethod
    def stored(layer: LSTM, inputs: int) -> float:
        return 5 * layer.units

    def __init__(self, layer: LSTM, inputs: int, memory: Workspace) -> None:
        self.inputs, units = inputs, layer.units
        self.h = memory.own(memory.steps + 1, units)
        self.c = memory.own(memory.steps // DEPTH + 1, units)
        self.gates = memory.own(memory.steps if memory.learning else 1, 4 * units)
        self.fed = memory.shared(f"fed by {inputs}", DEPTH, inputs + units + 1)
        self.fed[:, -1] = 1
        self.recalled = memory.shared("recalled", DEPTH + 1, units)
        self.back = memory.shared("back", inputs + units)

    def load(self, weights: LayerWeights, learning: bool) -> None:
        self.joined = np.vstack([weights["kernel"], weights["recurrent_kernel"], weights["bias"]])
        self.joined = np.ascontiguousarray(self.joined)
        self.matrix = self.joined.T.copy()
        self.grad = np.zeros_like(self.matrix)
        self.kept = self.gates if learning else self.gates[:1]

    def forward(self, x: np.ndarray, state: Any) -> tuple[np.ndarray, Any]:
        self.h[0], self.c[0] = state or (0, 0)
        _forward(self.matrix, self.fed[0], x, self.kept, self.h, self.c)
        return self.h[1 : len(x) + 1], (self.h[len(x)].copy(), self.c[len(x) // DEPTH].copy())

    def backward(self, x: np.ndarray, dy: np.ndarray, dx: np.ndarray | None, later: Any) -> Any:
        dh, dc = self.back[self.inputs :], self.recalled[0].copy()
        dh[:], dc[:] = later or (0, 0)
        for start in reversed(range(0, len(x), DEPTH)):
            run = slice(start, start + DEPTH)
            self.recalled[0] = self.c[start // DEPTH]
            below = x[:0] if dx is None else dx[run]
            _backward(self.joined, self.gates[run], self.recalled, dy[run], below, self.back, dc)
            self.fed[:, : self.inputs], self.fed[:, self.inputs : -1] = x[run], self.h[run]
            add_outer_products(self.gates[run], self.fed, self.grad)
        return dh.copy(), dc

    def gradient(self) -> LayerWeights:
        joined, inputs = self.grad.T.copy(), self.inputs
        return {
            "kernel": joined[:inputs],
            "recurrent_kernel": joined[inputs:-1],
            "bias": joined[-1],
        }


@njit(inline="always")
def _hard_sigmoid(z: Any) -> Any:
    return minimum(1.0, maximum(0.0, 0.2 * z + 0.5))  # in this order, NaN stays NaN


@njit(inline="always")
def _unless_saturated(gate: Any, gradient: Any) -> Any:
    return where((gate > 0.0) & (gate < 1.0), gradient, 0.0)


@kernel(f"void(real[:, ::1], real[:, ::1], {', '.join(['real[:, :, ::1]'] * 4)})")
def _forward(matrix: Any, fed: Any, x: Any, gates: Any, h: Any, c: Any) -> None:
    inputs, n = x.shape[1], h.shape[1]
    for t in range(len(x)):
        for j in range(inputs):
            store(fed, (j,), load(x, (t, j)))
        for j in range(n):
            store(fed, (inputs + j,), load(h, (t, j)))
        z = gates[t % len(gates)]
        ahead = span(z, gates.strides[0] * (len(gates) > 1))
        product(matrix, fed, z, False, (ahead, span(x[t], x.strides[0]), span(h[t + 1], 0)))
        before, after = (t + DEPTH - 1) // DEPTH, t // DEPTH + 1
        for j in range(n):
            i = _hard_sigmoid(load(z, (j,)))
            f = _hard_sigmoid(load(z, (n + j,)))
            g = tanh(load(z, (2 * n + j,)))
            store(c, (after, j), f * load(c, (before, j)) + i * g)
            store(z, (j,), i)
            store(z, (n + j,), f)
            store(z, (2 * n + j,), g)
        for j in range(n):
            o = _hard_sigmoid(load(z, (3 * n + j,)))
            store(z, (3 * n + j,), o)
            store(h, (t + 1, j), o * tanh(load(c, (after, j))))


@kernel(f"void(real[:, ::1], {'real[:, :, ::1], ' * 4} real[:, ::1], real[:, ::1])")
def _backward(joined: Any, gates: Any, c: Any, dy: Any, dx: Any, back: Any, dc: Any) -> None:
    """Overwrite each gate with the gradient at its input, going backwards through the steps.

    `back` carries the gradient at [x, h] from step to step, and `dc` carries the gradient at c.
    """
    n, inputs = len(dc), len(back) - len(dc)
    for t in range(len(gates)):
        z = gates[t]
        for j in range(n):
            i, f, g = load(z, (j,)), load(z, (n + j,)), load(z, (2 * n + j,))
            store(c, (t + 1, j), f * load(c, (t, j)) + i * g)
    for t in range(len(gates) - 1, -1, -1):
        z = gates[t]
        for j in range(n):
            i, f, g = load(z, (j,)), load(z, (n + j,)), load(z, (2 * n + j,))
            o, squashed = load(z, (3 * n + j,)), tanh(load(c, (t + 1, j)))
            by_h = load(back, (inputs + j,)) + load(dy, (t, j))
            by_c = load(dc, (j,)) + by_h * o * (1 - squashed * squashed)
            store(z, (j,), _unless_saturated(i, 0.2 * by_c * g))
            store(z, (n + j,), _unless_saturated(f, 0.2 * by_c * load(c, (t, j))))
            store(z, (2 * n + j,), by_c * i * (1 - g * g))
            store(z, (3 * n + j,), _unless_saturated(o, 0.2 * by_h * squashed))
            store(dc, (j,), by_c * f)
        soon, later = span(z, -gates.strides[0]), span(z, -DEPTH * gates.strides[0])
        product(joined, z, back, False, (soon, later, span(dy[t], -dy.strides[0])))
        for j in range(inputs if len(dx) else 0):
            store(dx, (t, j), load(back, (j,)))

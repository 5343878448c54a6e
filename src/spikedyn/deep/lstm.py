"""The LSTM of Keras 2.2, and its backward pass."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from spikedyn.deep.correlation import DEPTH, correlate
from spikedyn.deep.initializers import glorot_uniform, orthogonal
from spikedyn.deep.lanes import load, saturate, store, tanh, unless_saturated
from spikedyn.deep.layers import Layer, LayerWeights
from spikedyn.deep.passes import Memory, Pass
from spikedyn.deep.products import kernel, product, span


@dataclass(frozen=True)
class LSTM(Layer):
    """A layer of LSTM cells with the defaults of Keras 2.2.

    The gates are hard sigmoids, ``clip(0.2 z + 0.5, 0, 1)``. The weights are ``kernel``
    (inputs, 4 units; Glorot uniform), ``recurrent_kernel`` (units, 4 units; orthogonal) and
    ``bias`` (1 for the forget gate, else 0), in Keras's order: input, forget, candidate, output.

    Parameters
    ----------
    units
        The number of cells.
    """

    def _shapes(self, inputs: int) -> dict[str, tuple[int, ...]]:
        n = self.units
        return {"kernel": (inputs, 4 * n), "recurrent_kernel": (n, 4 * n), "bias": (4 * n,)}

    def _init(self, inputs: int, rng: np.random.Generator) -> LayerWeights:
        n = self.units
        return {
            "kernel": glorot_uniform(rng, inputs, 4 * n),
            "recurrent_kernel": orthogonal(rng, n, 4 * n),
            "bias": np.repeat([0.0, 1.0, 0.0, 0.0], n),
        }

    def _multiply_adds(self, inputs: int) -> int:
        return 4 * self.units * (inputs + self.units)

    def _kept(self, inputs: int) -> float:
        return 5 * self.units

    def _pass(self, inputs: int, memory: Memory) -> Pass:
        return _LSTMPass(inputs, self.units, memory)


class _LSTMPass(Pass):
    """One product per step, of [x, h, 1], gives all four gates.

    The gates and the output h are kept at every step. The memory c is kept every `DEPTH` steps,
    since the gates give the rest.
    """

    def __init__(self, inputs: int, units: int, memory: Memory) -> None:
        self.inputs = inputs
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
        self.slope = np.zeros_like(self.matrix)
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
            correlate(self.gates[run], self.fed, self.slope)
        return dh.copy(), dc

    def gradient(self) -> LayerWeights:
        joined, inputs = self.slope.T.copy(), self.inputs
        return {
            "kernel": joined[:inputs],
            "recurrent_kernel": joined[inputs:-1],
            "bias": joined[-1],
        }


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
            i = saturate(0.2 * load(z, (j,)) + 0.5)
            f = saturate(0.2 * load(z, (n + j,)) + 0.5)
            g = tanh(load(z, (2 * n + j,)))
            store(c, (after, j), f * load(c, (before, j)) + i * g)
            store(z, (j,), i)
            store(z, (n + j,), f)
            store(z, (2 * n + j,), g)
        for j in range(n):
            o = saturate(0.2 * load(z, (3 * n + j,)) + 0.5)
            store(z, (3 * n + j,), o)
            store(h, (t + 1, j), o * tanh(load(c, (after, j))))


@kernel(f"void(real[:, ::1], {'real[:, :, ::1], ' * 4} real[:, ::1], real[:, ::1])")
def _backward(joined: Any, gates: Any, c: Any, dy: Any, dx: Any, back: Any, dc: Any) -> None:
    """Replace each gate by the slope by its input. `back` and `dc` carry those by [x, h] and c."""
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
            store(z, (j,), unless_saturated(i, 0.2 * by_c * g))
            store(z, (n + j,), unless_saturated(f, 0.2 * by_c * load(c, (t, j))))
            store(z, (2 * n + j,), by_c * i * (1 - g * g))
            store(z, (3 * n + j,), unless_saturated(o, 0.2 * by_h * squashed))
            store(dc, (j,), by_c * f)
        soon, later = span(z, -gates.strides[0]), span(z, -DEPTH * gates.strides[0])
        product(joined, z, back, False, (soon, later, span(dy[t], -dy.strides[0])))
        for j in range(inputs if len(dx) else 0):
            store(dx, (t, j), load(back, (j,)))

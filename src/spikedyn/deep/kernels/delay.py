"""The forward and backward pass of Delay Network cells, which advance a block of steps at once.

Cell j follows x[t] = M x[t-1] + b u[t], and the layer decodes z[t] from all cells' states.
Decoding step by step costs ``order * units**2`` a step, more than a whole LSTM layer. Instead,
within a block of L steps the state is split into two solutions of that recurrence:

- The driven solution that ends on the negative of its start. It is a convolution that wraps
  around with a change of sign, so a Fourier transform at odd half-frequencies makes it one
  (units, inputs) product per frequency, whatever the order. That start is -g, where
  g = (I + M^L)^-1 sum_k M^(L-1-k) b u[k]. (Without the change of sign the inverse would be of
  I - M^L, which is nearly singular for a slow cell.)
- The free response M^(t+1) (x + g) to what remains of the true start x. It is smooth, so a few
  functions of t hold it to within rounding error, and only their coefficients are decoded.
  Likewise g needs only the input's moments in that basis.
"""

from typing import Any

import numpy as np
import scipy

from spikedyn.compiled.memory import aligned_empty
from spikedyn.deep.delay import DelayCells
from spikedyn.deep.kernels.fourier import CHANNELS, transforms
from spikedyn.deep.kernels.matmul import multiply
from spikedyn.deep.kernels.outer_products import add_outer_products
from spikedyn.deep.kernels.responses import Matrices, Responses
from spikedyn.deep.kernels.simd import LANES
from spikedyn.deep.kernels.workspace import BLOCK, LayerKernel, Workspace
from spikedyn.deep.layers import LayerWeights


def _columns(array: np.ndarray) -> np.ndarray:
    return array.reshape(-1, LANES)


class DelayKernel(LayerKernel):
    """Computes ``y = tanh(z)``. Each cell's [M b] discretises ``[A B] / theta``."""

    @staticmethod
    def stored(layer: DelayCells, inputs: int) -> float:
        return 2 * inputs + (3 + layer.order / 30) * layer.units

    def __init__(self, layer: DelayCells, inputs: int, memory: Workspace) -> None:
        self.layer, self.memory, units = layer, memory, layer.units
        self.weights: LayerWeights | None = None
        self.blocks = memory.steps // BLOCK if memory.learning else 1
        self.y = memory.own(memory.steps, units)
        self.spectra = memory.own(self.blocks, CHANNELS, inputs)
        self.driven = memory.shared("driven", self.blocks, CHANNELS, units)
        self.channels = memory.shared("channels", CHANNELS, inputs)
        self.rank = 0

    def _discretise(self, weights: LayerWeights) -> Responses:
        n, q = self.layer.units, self.layer.order
        self.theta = weights["theta"].astype(float)[:, None, None]
        held = np.pad(np.column_stack(self.layer._dynamics(weights)), ((0, 1), (0, 0)))
        self.rates = held / self.theta
        exact = self.layer.method == "zoh"
        step = scipy.linalg.expm(self.rates) if exact else np.eye(q + 1) + self.rates
        decoders = weights["decoders"].reshape(n, q, n)
        return Responses(step[:, :q, :q], step[:, :q, q:], weights["encoders"], decoders)

    def load(self, weights: LayerWeights, learning: bool) -> None:
        if weights is not self.weights:  # an epoch starts with the weights that were just validated
            self.weights, self.responses = weights, self._discretise(weights)
        basis, (cells, order, _) = self.responses.basis, self.responses.decoders.shape
        self.signal, self.result = transforms(basis)
        self.learning = learning
        if self.rank != basis.shape[1]:
            self.rank, inputs = basis.shape[1], self.channels.shape[1]
            self.moments, self.encoded, self.d_encoded, self.decaying = (
                self.memory.own(self.blocks, self.rank, n) for n in (inputs, cells, cells, cells)
            )
            self.remainders, self.d_states, self.d_g = (
                self.memory.own(self.blocks, cells, order) for _ in range(3)
            )
        if learning:
            self.transposes = self.responses.transposes()
            self.grads = Matrices(*(np.zeros(m.shape, m.dtype) for m in self.transposes))

    def forward(self, x: np.ndarray, state: Any) -> tuple[np.ndarray, Any]:
        gains, encode, gather, leap, free = self.responses.matrices
        g = aligned_empty(self.remainders.shape[1:], x.dtype)
        state = np.zeros_like(g) if state is None else state.copy()
        for start in range(0, len(x), BLOCK):
            now = start // BLOCK if self.learning else 0
            block, y = x[start : start + BLOCK], self.y[start : start + BLOCK]
            self.signal.apply(block, self.spectra[now], self.moments[now])
            multiply(gains, self.spectra[now], self.driven[0])

            multiply(encode, self.moments[now], self.encoded[now])
            multiply(gather, self.encoded[now].swapaxes(0, 1), g)
            remainder = np.add(state, g, out=self.remainders[now])
            state[:] = multiply(leap, remainder, g, add=True)
            multiply(free, _columns(remainder), _columns(self.decaying[0]))
            self.result.transpose(y, self.driven[0], self.decaying[0], squash=True)
        return self.y[: len(x)], state

    def backward(self, x: np.ndarray, dy: np.ndarray, dx: np.ndarray | None, later: Any) -> Any:
        # In this pass, `driven` and `decaying` hold the gradients at those values.
        gains, encode, gather, leap, free = self.transposes
        blocks, d_moments = len(x) // BLOCK, aligned_empty(self.moments.shape[1:], x.dtype)
        d_state = aligned_empty(self.remainders.shape[1:], x.dtype)
        d_state[:] = 0 if later is None else later
        for now in reversed(range(blocks)):
            block = slice(now * BLOCK, (now + 1) * BLOCK)
            self.result.apply(dy[block], self.driven[now], self.decaying[now], self.y[block])
            self.d_states[now] = d_state
            multiply(free, _columns(self.decaying[now]), _columns(d_state))
            multiply(leap, self.d_states[now], d_state, add=True)
            np.add(d_state, self.d_states[now], out=self.d_g[now])
            multiply(gather, self.d_g[now], self.d_encoded[now].swapaxes(0, 1))
            if dx is not None:
                multiply(encode, self.d_encoded[now], d_moments)
                multiply(gains, self.driven[now], self.channels)
                self.signal.transpose(dx[block], self.channels, d_moments)
        self._accumulate(blocks)
        return d_state

    def _accumulate(self, blocks: int) -> None:
        """Add to each matrix's gradient: its input times the gradient at its output."""

        def by_moment(array: np.ndarray) -> np.ndarray:
            return array[:blocks].reshape(blocks * self.rank, -1, LANES)

        def by_block(array: np.ndarray) -> np.ndarray:
            return array[:blocks].reshape(blocks, -1, LANES)

        add_outer_products(self.spectra[:blocks], self.driven[:blocks], self.grads.gains)
        add_outer_products(by_moment(self.moments), by_moment(self.d_encoded), self.grads.encode)
        add_outer_products(
            self.encoded[:blocks].swapaxes(1, 2), self.d_g[:blocks], self.grads.gather
        )
        add_outer_products(self.remainders[:blocks], self.d_states[:blocks], self.grads.leap)
        add_outer_products(by_block(self.remainders), by_block(self.decaying), self.grads.free)

    def gradient(self) -> LayerWeights:
        n, q = self.layer.units, self.layer.order
        transitions, drives, encoders, decoders = self.responses.backpropagate(self.grads)
        d_step = np.pad(np.concatenate([transitions, drives], axis=2), ((0, 0), (0, 1), (0, 0)))
        if self.layer.method == "zoh":  # the derivative of expm is a corner of a larger expm
            doubled = np.block([[self.rates.mT, d_step], [np.zeros_like(d_step), self.rates.mT]])
            d_step = scipy.linalg.expm(doubled)[:, : q + 1, q + 1 :]
        d_held = d_step / self.theta
        own = {"encoders": encoders, "decoders": decoders.reshape(n * q, n)}
        own["theta"] = -np.sum(d_held * self.rates, axis=(1, 2))
        if self.layer.train_dynamics:
            own |= {"A": d_held[:, :q, :q].sum(axis=0), "B": d_held[:, :q, q].sum(axis=0)}
        return {name: value.astype(encoders.dtype, copy=False) for name, value in own.items()}

"""Ridge regression on tuning curves, at a cost that counts only the neurons that fire.

The decoders are ``inv(A.T @ A + len(A) * noise**2 * I) @ A.T @ targets``, where ``A`` holds each
neuron's rate at each point. This is what Nengo's `LstsqL2` computes, and the tests compare the two.
"""

from functools import cached_property
from typing import Any

import nengo
import numpy as np
import scipy

from spikedyn.compiled.lapack import cholesky
from spikedyn.compiled.memory import aligned_empty, aligned_zeros
from spikedyn.engine import native
from spikedyn.engine.opcodes import LANES, PANEL
from spikedyn.engine.origins import frozen, origin
from spikedyn.engine.table import Unsupported, constants, require


def curve(kind: Any) -> np.ndarray:
    """A neuron type's threshold, amplitude and time constants, if its rates are compiled."""
    require(getattr(kind.rates, "__self__", None) is kind)
    require(origin(kind.current) == "nengo:NeuronType.current")
    match origin(kind.rates):
        case "nengo:RatesToSpikesNeuronType.rates":
            return curve(kind.base_type)
        case "nengo:LIFRate.rates" if origin(nengo.LIFRate.step) == "nengo:LIFRate.step":
            return constants(1, *frozen(kind, "amplitude", "tau_rc", "tau_ref"))
        case "nengo:NeuronType.rates":
            step = kind.step
        case "nengo:SpikingRectifiedLinear.rates":
            step = nengo.RectifiedLinear.step
        case _:
            raise Unsupported
    require(origin(step) == "nengo:RectifiedLinear.step")
    return constants(0, *frozen(kind, "amplitude"), 0, 0)


def _alike_together(vectors: np.ndarray, level: np.ndarray) -> np.ndarray:
    """An order of the vectors by their nearest half axis, and then by `level`."""
    axis = abs(vectors).argmax(axis=1)
    return np.lexsort((level, vectors[np.arange(len(axis)), axis] > 0, axis))


class TuningCurves:
    """The rates of LIF or rectified linear neurons at some points, a row for each point.

    The matrix is turned so that it is tall, and its columns are sorted to bring zeros together.
    It is kept in panels of `PANEL` columns, each without its rows of zeros.

    Parameters
    ----------
    kind : nengo.neurons.NeuronType
        One that `curve` knows.
    points, encoders : ndarray
        A row for each point, and for each neuron.
    gain, bias : ndarray
    narrow : int
        The most columns of targets that kernels multiply. BLAS multiplies more.

    Attributes
    ----------
    highest : float
        The highest rate.
    nbytes : int
        The most memory that the rates and their factor take.
    """

    def __init__(
        self,
        kind: Any,
        points: np.ndarray,
        encoders: np.ndarray,
        gain: np.ndarray,
        bias: np.ndarray,
        narrow: int = 0,
    ) -> None:
        self._narrow = narrow
        p = np.concatenate([curve(kind), np.zeros(LANES)])
        self._points, self._turned = len(points), len(points) < len(encoders)
        if self._turned:
            left, right, level = encoders, points, abs(points).max(axis=1)
        else:
            left, right, level = points, encoders, np.arctan2(p[0] - bias, gain)
        self._order = _alike_together(right, level)
        panels = -(-len(right) // PANEL)
        padded = self._order.take(np.arange(panels * PANEL), mode="clip")
        if not self._turned:
            gain, bias = gain[padded], bias[padded]
        given = [np.ascontiguousarray(x, float) for x in (left, right[padded].T, gain, bias)]
        self._values = aligned_empty(len(left) * len(padded))  # only what is written takes memory
        self._slots = np.empty((panels, len(left)), np.int64)
        sizes = len(left), panels, left.shape[1]
        native.call("tuning.curves", *sizes, *given, self._turned, p, self._values, self._slots)
        self.highest = p[-LANES:].max()
        self.nbytes = self._values.nbytes + 8 * len(padded) ** 2
        self._factor: tuple[float, np.ndarray] | None = None

    @cached_property
    def _panels(self) -> list[tuple[np.ndarray, slice, np.ndarray]]:
        """The rows, the columns and the values of each panel."""
        panels, kept = [], self._values.reshape(-1, PANEL)
        for i, firing in enumerate(self._slots >= 0):
            (rows,) = firing.nonzero()
            block, kept = kept[: len(rows), : len(self._order) - i * PANEL], kept[len(rows) :]
            panels.append((rows, slice(i * PANEL, (i + 1) * PANEL), block))
        return panels

    def _product(self, kernel: str, k: int, operand: np.ndarray, product: np.ndarray) -> None:
        panels, rows = self._slots.shape
        arrays = self._values, self._slots, np.empty(rows, np.int64), operand, product
        native.call(kernel, rows, panels, k, *arrays)

    def _times(self, X: np.ndarray) -> np.ndarray:
        """The tall, sorted matrix times X."""
        (panels, height), k = self._slots.shape, X.shape[1]
        product = np.zeros((height, k))
        if k <= self._narrow:
            padded = np.zeros((k, panels * PANEL))
            padded[:, : len(X)] = X.T
            self._product("products.times", k, padded, product)
            return product
        for rows, columns, block in self._panels:
            part = np.ascontiguousarray(block @ X[columns], dtype=float)
            native.call("products.add_rows", *part.shape, product, rows.astype(np.int64), part)
        return product

    def _transposed_times(self, Y: np.ndarray) -> np.ndarray:
        if (k := Y.shape[1]) <= self._narrow:
            product = np.empty((k, len(self._slots) * PANEL))
            self._product("products.transposed_times", k, np.ascontiguousarray(Y, float), product)
            return product.T[: len(self._order)]
        return np.vstack([block.T @ Y.take(rows, 0) for rows, _, block in self._panels])

    def factorize(self, noise: float) -> np.ndarray:
        """The Cholesky factor of the regularised Gram matrix. The last one is remembered."""
        if self._factor and self._factor[0] == noise:
            return self._factor[1]
        self._factor, (panels, rows), n = None, self._slots.shape, len(self._order)
        size = panels * PANEL
        G, pairs = aligned_zeros((size, size)), np.empty(2 * rows, np.int64)
        native.call("tuning.gram", rows, panels, self._values, self._slots, G, pairs)
        diagonal = G.reshape(-1)[:: size + 1]
        G[:, n:], diagonal[n:] = 0, 1  # the padding stays apart
        diagonal += self._points * noise**2
        cholesky(G)
        self._factor = noise, G.T
        return G.T

    def _solve(self, b: np.ndarray, noise: float) -> np.ndarray:
        factor = self.factorize(noise)
        padded = np.zeros((len(factor), b.shape[1]), order="F")
        padded[: len(b)] = np.asarray_chkfinite(b)
        return scipy.linalg.lapack.dpotrs(factor, padded, lower=True, overwrite_b=True)[0][: len(b)]

    def decode(self, decoders: np.ndarray) -> np.ndarray:
        """The rates times `decoders`."""
        if self._turned:
            return self._transposed_times(decoders)[self._order.argsort()]
        return self._times(decoders[self._order])

    def decoders(self, targets: np.ndarray, noise: float) -> tuple[np.ndarray, np.ndarray]:
        """What Nengo's `Cholesky` gives at ``sigma=noise``: a row per neuron, and RMS errors."""
        if targets.ndim != 2 or len(targets) != self._points:
            raise ValueError(f"targets of shape {targets.shape} do not fit {self._points} points")
        if noise > 0 and not targets.any():  # as learned connections often start
            neurons = self._slots.shape[1] if self._turned else len(self._order)
            return np.zeros((neurons, targets.shape[1])), np.zeros(targets.shape[1])
        if self._turned:
            dual = self._solve(targets[self._order], noise)
            decoders, errors = self._times(dual), self._points * noise**2 * dual
        else:
            solution = self._solve(self._transposed_times(targets), noise)
            decoders, errors = solution[self._order.argsort()], self._times(solution) - targets
        return np.ascontiguousarray(decoders), np.sqrt((errors**2).sum(axis=0) / len(errors))

"""Compiled loops for FORCE: mostly products with few vectors, which BLAS is slow at.

Matrices have a multiple of 4 rows and of `LINE` columns. They outgrow the cache, so a pass that
goes `backwards` after one that went forwards starts on the rows that are still there.
"""

from typing import Any

import numpy as np
from numba import njit

LINE = 8
"""The numbers in a cache line."""

_OPTIONS: dict[str, Any] = {"fastmath": {"contract", "reassoc"}, "no_cfunc_wrapper": True}
_INLINED: dict[str, Any] = {**_OPTIONS, "no_cpython_wrapper": True}
kernel: Any = njit(cache=True, error_model="numpy", **_OPTIONS)
_inlined: Any = njit(forceinline=True, **_INLINED)
Four = tuple[float, float, float, float]
_NONE = (0.0, 0.0, 0.0, 0.0)


def zeros(*shape: int) -> np.ndarray:
    """An array that starts on a cache line."""
    spare = np.zeros(np.prod(shape) + LINE)
    return spare[-spare.ctypes.data // 8 % LINE :][: len(spare) - LINE].reshape(shape)


def half_identity(n: int) -> np.ndarray:
    """I as ``T + T.T``: each `LINE` rows of T in turn, to the end of their diagonal block."""
    half = zeros(n * (n + LINE) // 2)
    for first in range(0, n, LINE):
        np.fill_diagonal(_panel.py_func(half, first)[:, first:], 0.5)
    return half


@_inlined
def _panel(half: np.ndarray, first: int) -> np.ndarray:
    start, width = first * (first + LINE) // 2, first + LINE
    return half[start : start + LINE * width].reshape((LINE, width))


@_inlined
def _down(A: np.ndarray, i: int, j: int) -> Four:
    return A[i, j], A[i + 1, j], A[i + 2, j], A[i + 3, j]


@_inlined
def _put(A: np.ndarray, i: int, j: int, x: Four) -> None:
    A[i, j], A[i, j + 1], A[i, j + 2], A[i, j + 3] = x


@_inlined
def _add(y: Four, x: Four, a: float) -> Four:
    return y[0] + a * x[0], y[1] + a * x[1], y[2] + a * x[2], y[3] + a * x[3]


@_inlined
def _dot(y: float, a: Four, b: Four) -> float:
    return y + a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]


@kernel
def times_one(W: np.ndarray, r: np.ndarray, out: np.ndarray, backwards: bool) -> None:
    """``out = W @ r``."""
    for turn in range(0, len(W), 4):
        i, y = len(W) - 4 - turn if backwards else turn, _NONE
        for j in range(len(r)):
            y = _add(y, _down(W, i, j), r[j])
        out[i], out[i + 1], out[i + 2], out[i + 3] = y


@kernel
def times_many(W: np.ndarray, R: np.ndarray, out: np.ndarray, backwards: bool) -> None:
    """``out = R @ W.T``."""
    for turn in range(0, len(W), 4):
        i = len(W) - 4 - turn if backwards else turn
        for k in range(0, len(R), 4):
            a = b = c = d = _NONE
            for j in range(R.shape[1]):
                w, r = _down(W, i, j), _down(R, k, j)
                a, b, c, d = _add(a, w, r[0]), _add(b, w, r[1]), _add(c, w, r[2]), _add(d, w, r[3])
            _put(out, k, i, a)
            _put(out, k + 1, i, b)
            _put(out, k + 2, i, c)
            _put(out, k + 3, i, d)


@_inlined
def _add_symmetric(half: np.ndarray, R: np.ndarray, out: np.ndarray) -> None:
    """``out += R @ S`` for two rows of R, where `half` holds S as `half_identity` does."""
    for i in range(0, R.shape[1], 4):
        panel, a, b = _panel(half, i - i % LINE), _NONE, _NONE
        p, q = _down(R.T, i, 0), _down(R.T, i, 1)
        for j in range(panel.shape[1]):
            s = _down(panel, i % LINE, j)
            a, b = _add(a, s, R[0, j]), _add(b, s, R[1, j])
            out[0, j], out[1, j] = _dot(out[0, j], s, p), _dot(out[1, j], s, q)
        _put(out, 0, i, _add(_down(out.T, i, 0), a, 1.0))
        _put(out, 1, i, _add(_down(out.T, i, 1), b, 1.0))


@kernel
def add_outers(W: np.ndarray, E: np.ndarray, G: np.ndarray, first: int) -> None:
    """Add to W the part of ``E.T @ G`` that starts at row `first`."""
    for i in range(0, len(W), 4):
        for k in range(0, len(G), 4):
            a, b = _down(E, k, first + i), _down(E, k, first + i + 1)
            c, d = _down(E, k, first + i + 2), _down(E, k, first + i + 3)
            for j in range(W.shape[1]):
                w, g = _down(W, i, j), _down(G, k, j)
                W[i, j], W[i + 1, j] = _dot(w[0], a, g), _dot(w[1], b, g)
                W[i + 2, j], W[i + 3, j] = _dot(w[2], c, g), _dot(w[3], d, g)


@kernel
def add_symmetric_outers(half: np.ndarray, E: np.ndarray, G: np.ndarray) -> None:
    """Add ``E.T @ G``, which must be symmetric, to the matrix that `half` holds."""
    for first in range(0, G.shape[1], LINE):
        panel = _panel(half, first)
        _scale_diagonal(panel, 2.0)
        add_outers(panel, E, G, first)
        _scale_diagonal(panel, 0.5)


@_inlined
def _scale_diagonal(panel: np.ndarray, factor: float) -> None:
    for i in range(LINE):
        for j in range(panel.shape[1] - LINE, panel.shape[1]):
            panel[i, j] *= factor


@kernel
def learn(
    W: np.ndarray,
    half: np.ndarray,
    gains: np.ndarray,
    errors: np.ndarray,
    scales: np.ndarray,
    pair: np.ndarray,
    k: int,
    r: np.ndarray,
    target: np.ndarray,
    out: np.ndarray,
) -> None:
    """A step of `DeferredRLS`, after `k` deferred ones."""
    second = k % 2 == 1
    for j in range(len(r)):
        pair[k % 2, j], gains[k, j] = r[j], 0.0
    times_one(W, r, out, second)
    if second:
        _add_symmetric(half, pair, gains[k - 1 : k + 1])
        scales[k - 1] = 1 / (1 + _inner(pair[0], gains[k - 1]))
    for i in range(k):
        share = scales[i] * _inner(r, gains[i])
        _subtract(gains[k], gains[i], share)
        _subtract(out, errors[i], share)
    if second:
        scales[k] = 1 / (1 + _inner(r, gains[k]))
    for j in range(len(out)):
        errors[k, j] = out[j] - target[j]


@_inlined
def _inner(a: np.ndarray, b: np.ndarray) -> float:
    total = 0.0
    for j in range(len(a)):
        total += a[j] * b[j]
    return total


@_inlined
def _subtract(y: np.ndarray, x: np.ndarray, times: float) -> None:
    for j in range(len(y)):
        y[j] -= times * x[j]

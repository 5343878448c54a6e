"""Compiled loops for FORCE: mostly products with few vectors, which BLAS is slow at.

Matrices have a multiple of 4 rows and of `LINE` columns. They outgrow the cache, so a pass that
goes `backwards` after one that went forwards starts on the rows that are still there.
"""

from typing import Any

import numpy as np
from numba import njit

from spikedyn.compiled import caching
from spikedyn.compiled.caching import stamped
from spikedyn.compiled.memory import aligned_zeros
from spikedyn.compiled.vectors import fma, total
from spikedyn.engine.kernels import vectors
from spikedyn.engine.kernels.vectors import every
from spikedyn.experiments.chapter_6.force.lines import LINE, load, prefetch, store

# They allocate nothing, so views need no counts of references.
_OPTIONS: dict[str, Any] = {
    "fastmath": {"contract", "reassoc"},
    "no_cfunc_wrapper": True,
    "_nrt": False,
}
_INLINED: dict[str, Any] = {**_OPTIONS, "no_cpython_wrapper": True}
_inlined: Any = njit(forceinline=True, **_INLINED)
Four = tuple[Any, Any, Any, Any]


def kernel(function: Any) -> Any:
    """Compile a loop that Python calls."""
    return caching.kernel(error_model="numpy", **_OPTIONS)(stamped(function, vectors))


def half_identity(n: int) -> np.ndarray:
    """I as ``T + T.T``: each `LINE` rows of T in turn, to the end of their diagonal block."""
    half = aligned_zeros(n * (n + LINE) // 2)
    for first in range(0, n, LINE):
        np.fill_diagonal(_panel.py_func(half, first)[:, first:], 0.5)
    return half


@njit(inline="always")  # without counts, no function can return a view
def _panel(half: np.ndarray, first: int) -> np.ndarray:
    start, width = first * (first + LINE) // 2, first + LINE
    return half[start : start + LINE * width].reshape((LINE, width))


@_inlined
def _lines(A: np.ndarray, i: int, j: int) -> Four:
    return load(A, i, j), load(A, i + 1, j), load(A, i + 2, j), load(A, i + 3, j)


@_inlined
def _stream(A: np.ndarray, i: int, j: int, then: int) -> Four:
    """`_lines`, while those of row `then` are fetched. The processor would wait for each row."""
    for row in range(then, then + 4):
        prefetch(A, row, j)
    return _lines(A, i, j)


@_inlined
def _column(A: np.ndarray, i: int, j: int) -> Four:
    return A[i, j], A[i + 1, j], A[i + 2, j], A[i + 3, j]


@_inlined
def _add_totals(y: np.ndarray, j: int, x: Four) -> None:
    for k in range(4):
        y[j + k] += total(x[k])


@_inlined
def _add(y: Four, x: Four, a: Any) -> Four:
    return fma(x[0], a, y[0]), fma(x[1], a, y[1]), fma(x[2], a, y[2]), fma(x[3], a, y[3])


@_inlined
def _dot(y: Any, a: Four, b: Four) -> Any:
    return fma(a[3], b[3], fma(a[2], b[2], fma(a[1], b[1], fma(a[0], b[0], y))))


@_inlined
def _nothing() -> Four:
    return every(0.0), every(0.0), every(0.0), every(0.0)


@kernel
def times_one(W: np.ndarray, r: np.ndarray, out: np.ndarray, backwards: bool) -> None:
    """``out = W @ r``."""
    first, stride = (len(W) - 4, -4) if backwards else (0, 4)
    R = r.reshape((1, len(r)))
    out.fill(0.0)
    for i in range(first, first + stride * (len(W) // 4), stride):
        y = _nothing()
        for j in range(0, len(r), LINE):
            y = _add(y, _stream(W, i, j, i + stride), load(R, 0, j))
        _add_totals(out, i, y)


@kernel
def times_many(W: np.ndarray, R: np.ndarray, out: np.ndarray, backwards: bool) -> None:
    """``out = R @ W.T``."""
    first, stride = (len(W) - 4, -4) if backwards else (0, 4)
    out.fill(0.0)
    for i in range(first, first + stride * (len(W) // 4), stride):
        for k in range(0, len(R), 4):
            a, b, c, d = _nothing(), _nothing(), _nothing(), _nothing()
            for j in range(0, R.shape[1], LINE):
                w, r = _stream(W, i, j, i + stride), _lines(R, k, j)
                a, b, c, d = _add(a, w, r[0]), _add(b, w, r[1]), _add(c, w, r[2]), _add(d, w, r[3])
            _add_totals(out[k], i, a)
            _add_totals(out[k + 1], i, b)
            _add_totals(out[k + 2], i, c)
            _add_totals(out[k + 3], i, d)


@_inlined
def _add_symmetric(half: np.ndarray, R: np.ndarray, out: np.ndarray) -> None:
    """``out += R @ S`` for two rows of R, where `half` holds S as `half_identity` does."""
    for i in range(0, R.shape[1], 4):
        panel, a, b = _panel(half, i - i % LINE), _nothing(), _nothing()
        p, q = _column(R.T, i, 0), _column(R.T, i, 1)
        for j in range(0, panel.shape[1], LINE):
            s = _stream(panel, i % LINE, j, i % LINE + LINE)
            a, b = _add(a, s, load(R, 0, j)), _add(b, s, load(R, 1, j))
            store(out, 0, j, _dot(load(out, 0, j), s, p))
            store(out, 1, j, _dot(load(out, 1, j), s, q))
        _add_totals(out[0], i, a)
        _add_totals(out[1], i, b)


@kernel
def add_outers(W: np.ndarray, E: np.ndarray, G: np.ndarray, first: int) -> None:
    """Add to W the part of ``E.T @ G`` that starts at row `first`."""
    for i in range(0, len(W), 4):
        for k in range(0, len(G), 4):
            a, b = _column(E, k, first + i), _column(E, k, first + i + 1)
            c, d = _column(E, k, first + i + 2), _column(E, k, first + i + 3)
            for j in range(0, W.shape[1], LINE):
                w, g = _lines(W, i, j), _lines(G, k, j)
                prefetch(W, i + 4 + k // 4 % 4, j)
                store(W, i, j, _dot(w[0], a, g))
                store(W, i + 1, j, _dot(w[1], b, g))
                store(W, i + 2, j, _dot(w[2], c, g))
                store(W, i + 3, j, _dot(w[3], d, g))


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
    result = 0.0
    for j in range(len(a)):
        result += a[j] * b[j]
    return result


@_inlined
def _subtract(y: np.ndarray, x: np.ndarray, times: float) -> None:
    for j in range(len(y)):
        y[j] -= times * x[j]

"""Matrix products for arrays whose last axis is a multiple of `LANES` adjacent values.

BLAS copies both factors before it multiplies them. For products this narrow, the copying is a large
part of the time. These kernels copy nothing, and they do not check shapes.
"""

from collections.abc import Callable
from functools import cache, wraps
from typing import Any

import numpy as np
from numba import njit

from spikedyn.compiled import caching
from spikedyn.compiled.caching import stamped
from spikedyn.deep.kernels.microkernels import ROWS, VECTOR_BYTES, prefetch, product_tile
from spikedyn.deep.kernels.simd import LANES

# Reference counting costs more than a small product, so it is off, and kernels cannot allocate.
OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False}
_INNER: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
NOTHING = ((0, 0), (0, 0), (0, 0))
"""The argument `soon` of a `product` that has nothing to prefetch."""

_tall, _short, _single = product_tile(ROWS), product_tile(4), product_tile(1)


def kernel(signature: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Compile a function on first use. In `signature`, ``real`` is the first argument's dtype."""

    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        @cache
        def compiled(dtype: np.dtype) -> Any:
            stamped(function).__qualname__ += f"_{VECTOR_BYTES}"  # scratch sizes depend on it
            return caching.kernel(signature.replace("real", dtype.name), **OPTIONS)(function)

        return wraps(function)(lambda *arguments: compiled(arguments[0].dtype)(*arguments))

    return decorate


@njit(inline="always")
def span(array: np.ndarray, shift: int) -> tuple[Any, int]:
    """The address `shift` bytes past the start of the array, and the array's size in bytes."""
    return np.intp(array.ctypes.data) + shift, array.size * array.itemsize


@njit(**OPTIONS, **_INNER)
def _product(a: np.ndarray, b: np.ndarray, out: np.ndarray, add: bool, soon: Any) -> None:
    rows, width = len(out), 2 * VECTOR_BYTES // out.itemsize
    tall = rows - rows % ROWS
    if tall and (rows - tall) % 4 == 2:
        tall -= ROWS
    short = rows - (rows - tall) % 4
    (p, i), (q, j), (r, k) = soon
    if i:
        share = 1 / max(tall // ROWS * len(b) * (out.shape[1] // width), 1)
        i, j, k = int(i * share + 0.9), int(j * share + 0.9), int(k * share + 0.9)
    else:
        p = q = r = np.intp(a.ctypes.data)
    for column in range(0, out.shape[1], width):
        for row in range(0, tall, ROWS):
            _tall(a, b, out, row, column, add, ((p, i), (q, j), (r, k)))
            p, q, r = p + i * len(b), q + j * len(b), r + k * len(b)
        for row in range(tall, short, 4):
            _short(a, b, out, row, column, add, ())
        for row in range(short, rows):
            _single(a, b, out, row, column, add, ())


@njit(inline="always")
def product(a: np.ndarray, b: np.ndarray, out: np.ndarray, add: bool, soon: Any) -> None:
    """``out (+)= a @ b`` in compiled code. It also prefetches the three spans in `soon`."""
    _product(a[::1], b[::1], out[::1], np.bool_(add), soon)  # one type, so it is compiled once


@njit(inline="always")
def small_product(a: Any, b: Any, out: Any, add: bool) -> None:
    """An inlined `product`, for `LANES` columns and a multiple of 10 rows."""
    for part in range(0, LANES, 2 * VECTOR_BYTES // out.itemsize):
        for row in range(0, len(out), ROWS):
            _tall(a, b, out, row, part, add, ())


@njit(inline="always")
def fetch(array: np.ndarray, offset: int, rows: int, stride: int) -> None:
    """Prefetch rows of lanes, `stride` bytes apart, from `offset` bytes into an array."""
    address = np.intp(array.ctypes.data) + offset
    for row in range(rows):
        for line in range(LANES * array.itemsize // 64):
            prefetch(address + row * stride + 64 * line)


@kernel("void(real[:, :, :], real[:, :, :], real[:, :, :], boolean)")
def _products(a: np.ndarray, b: np.ndarray, out: np.ndarray, add: bool) -> None:
    lead = min(a[0].size * a.itemsize, 2**16) if len(a) == len(b) else 0
    for i in range(len(out)):
        left, more = a[min(i, len(a) - 1)], i + 1 < len(out)
        soon = (
            span(left, lead),
            span(b[i], more * b.strides[0]),
            span(out[i], more * out.strides[0]),
        )
        product(left, b[i], out[i], add, soon)


def multiply(a: np.ndarray, b: np.ndarray, out: np.ndarray, add: bool = False) -> np.ndarray:
    """``out = a @ b``, or ``out += a @ b``, for matrices or stacks of them. Returns `out`."""
    if b.ndim == 2:
        _products(a[None], b[None], out[None], add)
    else:
        _products(a[None] if a.ndim == 2 else a, b, out, add)
    return out

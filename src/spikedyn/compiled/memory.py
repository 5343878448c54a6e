"""Arrays that start on a cache line, so that no vector straddles two."""

import ctypes
from collections.abc import Callable
from math import prod
from typing import Any

import numpy as np

_LINE = 64  # bytes


def address(array: np.ndarray) -> int:
    """Where the array's first element lies."""
    flags = array.flags
    if flags.writeable and flags.c_contiguous and array.size:  # the quicker way needs all these
        return ctypes.addressof(ctypes.c_char.from_buffer(array))  # type: ignore[arg-type]
    return array.ctypes.data


def _on_a_line(make: Callable[..., np.ndarray], shape: Any, dtype: Any) -> np.ndarray:
    size = prod(shape) if isinstance(shape, tuple) else shape
    raw = make(size * np.dtype(dtype).itemsize + _LINE, np.uint8)
    return np.ndarray(shape, dtype, raw, -address(raw) % _LINE)


def aligned_empty(shape: int | tuple[int, ...], dtype: Any = float) -> np.ndarray:
    """As `numpy.empty`."""
    return _on_a_line(np.empty, shape, dtype)


def aligned_zeros(shape: int | tuple[int, ...], dtype: Any = float) -> np.ndarray:
    """As `numpy.zeros`."""
    return _on_a_line(np.zeros, shape, dtype)

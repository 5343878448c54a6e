"""Arrays that start on a cache line, so that no vector straddles two."""

from collections.abc import Callable
from math import prod
from typing import Any

import numpy as np

_LINE = 64  # bytes


def _on_a_line(make: Callable[..., np.ndarray], shape: Any, dtype: Any) -> np.ndarray:
    size = prod(shape) if isinstance(shape, tuple) else shape
    raw = make(size * np.dtype(dtype).itemsize + _LINE, np.uint8)
    return np.ndarray(shape, dtype, raw, -raw.ctypes.data % _LINE)


def aligned_empty(shape: int | tuple[int, ...], dtype: Any = float) -> np.ndarray:
    """As `numpy.empty`."""
    return _on_a_line(np.empty, shape, dtype)


def aligned_zeros(shape: int | tuple[int, ...], dtype: Any = float) -> np.ndarray:
    """As `numpy.zeros`."""
    return _on_a_line(np.zeros, shape, dtype)

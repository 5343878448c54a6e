"""The gradient at a weight matrix, which is a sum of outer products over steps and sequences."""

from typing import Any

import numpy as np
from numba import njit

from spikedyn.compiled.memory import aligned_empty
from spikedyn.deep.kernels.matmul import fetch, kernel
from spikedyn.deep.kernels.microkernels import SIDE, add_tile, dot_tile
from spikedyn.deep.kernels.simd import LANES, load, store

DEPTH = 25
"""The number of steps that are summed at once, so that a tile of each factor fits the L1 cache."""
_BREADTH = 21 * SIDE  # this many rows of the second factor are packed at once, to fit the L2 cache


@njit(inline="always")
def _pack(source: np.ndarray, out: np.ndarray) -> None:
    """Copy rows into tiles of (steps, SIDE, LANES). The last row fills up the last tile."""
    steps, rows, _ = source.shape
    for step in range(steps):
        for tile in range(-(-rows // SIDE)):
            for i in range(SIDE):
                store(out, (tile, step, i), load(source, (step, min(tile * SIDE + i, rows - 1))))


@njit(inline="always")
def _panel(a: Any, b: Any, out: Any, packed: Any, sums: Any, next_a: int, next_b: int) -> None:
    """Add one panel's products, and prefetch the panel at the byte offsets `next_a`, `next_b`."""
    (steps, rows, _), columns = a.shape, b.shape[1]
    left, right, tiles = packed[:1], packed[1:], -(-columns // SIDE)
    each, share = -(-steps // tiles), -(-columns // -(-rows // SIDE))
    _pack(b, right)
    for row in range(0, rows, SIDE):
        _pack(a[:, row : row + SIDE], left)
        soon_a = (row + SIDE) * a.strides[1] if row + SIDE < rows else next_a
        soon_b = next_b + row // SIDE * share * b.strides[1]
        for tile in range(tiles):
            for step in range(tile * each, min(steps, (tile + 1) * each)):
                fetch(a, soon_a + step * a.strides[0], SIDE, a.strides[1])
                fetch(b, soon_b + step * b.strides[0], share, b.strides[1])
            dot_tile(left, right, sums, tile, steps)
            column = tile * SIDE
            if row + SIDE <= rows and column + SIDE <= columns:
                add_tile(sums, out, row, column)
                continue
            for i in range(min(SIDE, rows - row)):
                for j in range(min(SIDE, columns - column)):
                    out[row + i, column + j] += sums[i * SIDE + j]


@kernel("void(real[:,:,:,:], real[:,:,:,:], real[:,:,::1], real[:,:,:,::1], real[::1])")
def _add_outer_products(a: Any, b: Any, out: Any, packed: Any, sums: Any) -> None:
    steps, columns = a.shape[1], b.shape[2]
    for k in range(len(a)):
        for t in range(0, steps, DEPTH):
            for j in range(0, columns, _BREADTH):
                dk, dt, dj = 0, 0, _BREADTH  # to the next panel
                if j + _BREADTH >= columns:
                    dk, dt, dj = (0, DEPTH, -j) if t + DEPTH < steps else (1, -t, -j)
                next_a = dk * a.strides[0] + dt * a.strides[1]
                next_b = dk * b.strides[0] + dt * b.strides[1] + dj * b.strides[2]
                run, part = slice(t, t + DEPTH), slice(j, j + _BREADTH)
                _panel(a[k, run], b[k, run, part], out[k, :, part], packed, sums, next_a, next_b)


def add_outer_products(a: np.ndarray, b: np.ndarray, out: np.ndarray) -> None:
    """``out += einsum("t...il,t...jl->...ij", a, b)``, with at most one axis for the dots.

    `a` and `b` may have any strides but in their lanes.
    """
    if out.ndim == 2:
        a, b, out = a[:, None], b[:, None], out[None]
    packed = aligned_empty((1 + _BREADTH // SIDE, DEPTH, SIDE, LANES), out.dtype)
    _add_outer_products(a.swapaxes(0, 1), b.swapaxes(0, 1), out, packed, np.empty(LANES, out.dtype))

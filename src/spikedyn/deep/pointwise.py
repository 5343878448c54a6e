"""Compiled loops over rows of lanes: tanh, its slope, and the error."""

from typing import Any

import numpy as np

from spikedyn.compiled import vectors
from spikedyn.deep.lanes import LANES, load, store, tanh
from spikedyn.deep.products import kernel


@kernel("void(real[:, :, ::1])")
def squash(z: np.ndarray) -> None:
    """``z = tanh(z)``."""
    for t in range(len(z)):
        for j in range(z.shape[1]):
            store(z, (t, j), tanh(load(z, (t, j))))


@kernel("void(real[:, :, ::1], real[:, :, ::1])")
def through_tanh(y: np.ndarray, slope: np.ndarray) -> None:
    """Turn the slope by y = tanh(z) into that by z."""
    for t in range(len(y)):
        for j in range(y.shape[1]):
            value = load(y, (t, j))
            store(slope, (t, j), load(slope, (t, j)) * (1 - value * value))


@kernel("float64(real[:, ::1], Array(real, 2, 'C', True), intp[::1], intp, real, real[:, ::1])")
def compare(y: Any, targets: Any, rows: Any, start: int, scale: Any, slope: Any) -> float:
    """The sum of the squares of ``y - targets[rows, start:].T``. `slope` is that times `scale`.

    Lanes beyond the rows, and positions beyond the targets, have a slope of 0.
    """
    real, total = min(len(y), targets.shape[1] - start), 0.0
    for first in range(0, real, 128):
        last = min(first + 128, real)
        for i in range(first, last):
            store(slope, (i,), load(y, (i,)))
        for lane in range(len(rows)):
            wanted, own = targets[rows[lane], start + first :], slope[first:, lane]
            for i in range(last - first):
                own[i] = wanted[i]
        squares = 0 * load(y, (first,))
        for i in range(first, last):
            error = load(y, (i,)) - load(slope, (i,))
            squares = squares + error * error
            store(slope, (i,), scale * error)
        total += vectors.total(squares)
    for i in range(real, len(y)):
        for lane in range(LANES):
            slope[i, lane] = 0
    return total

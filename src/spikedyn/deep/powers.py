"""The powers of each cell's matrix over a block, and the chain rule back through them.

Here the lanes are cells, and the precision is double.
"""

from typing import Any

import numpy as np

from spikedyn.compiled.memory import aligned_empty
from spikedyn.deep.lanes import LANES, load, store
from spikedyn.deep.passes import BLOCK
from spikedyn.deep.products import kernel


def to_lanes(array: np.ndarray) -> np.ndarray:
    """From (cells, ...) to (groups, ..., LANES), padded with zeros."""
    padded = np.zeros((len(array) + -len(array) % LANES, *array.shape[1:]))
    padded[: len(array)] = array
    return np.moveaxis(padded.reshape(-1, LANES, *array.shape[1:]), 1, -1).copy()


def from_lanes(array: np.ndarray, cells: int) -> np.ndarray:
    """The inverse of `to_lanes`."""
    return np.moveaxis(array, -1, 1).reshape(-1, *array.shape[1:-1])[:cells]


def powers(matrices: np.ndarray) -> np.ndarray:
    """M^0 to M^BLOCK, of shape (groups, BLOCK + 1, order, order, LANES)."""
    groups = to_lanes(matrices)
    out = aligned_empty((len(groups), BLOCK + 1, *groups.shape[1:]), float)
    out[:, 0], out[:, 1] = np.eye(matrices.shape[1])[..., None], groups
    for group in out:
        _raise(group)
    return out


def pull_back_powers(
    powers: np.ndarray, basis: np.ndarray, coefficients: np.ndarray, last: np.ndarray
) -> np.ndarray:
    """The slope by M, given those by M^BLOCK and by the other powers' coefficients in a basis."""
    slopes, found = aligned_empty(powers.shape[1:], float), []
    for own, weighted, top in zip(powers, to_lanes(coefficients), to_lanes(last), strict=True):
        np.matmul(basis, weighted.reshape(len(weighted), -1), out=slopes[:-1].reshape(BLOCK, -1))
        slopes[-1], slopes[0] = top, 0
        _lower(own, slopes)
        found.append(slopes[0] + slopes[1])
    return from_lanes(np.array(found), len(last))


@kernel("void(real[:, :, :, ::1])")
def _raise(m: Any) -> None:
    order = m.shape[1]
    for t in range(1, len(m) - 1):
        for i in range(order):
            for j in range(order):
                total = load(m, (t, i, 0)) * load(m, (1, 0, j))
                for k in range(1, order):
                    total = total + load(m, (t, i, k)) * load(m, (1, k, j))
                store(m, (t + 1, i, j), total)


@kernel("void(real[:, :, :, ::1], real[:, :, :, ::1])")
def _lower(m: Any, slopes: Any) -> None:
    """Pass each power's slope to the one below, and add what it owes to M itself to slopes[0]."""
    order = m.shape[1]
    for t in range(len(m) - 2, 0, -1):
        for i in range(order):
            for j in range(order):
                below, direct = load(slopes, (t, i, j)), load(slopes, (0, i, j))
                for k in range(order):
                    below = below + load(slopes, (t + 1, i, k)) * load(m, (1, j, k))
                    direct = direct + load(m, (t, k, i)) * load(slopes, (t + 1, k, j))
                store(slopes, (t, i, j), below)
                store(slopes, (0, i, j), direct)

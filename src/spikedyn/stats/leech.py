"""The shortest vectors of the Leech lattice (Conway and Sloane 1999, chapter 4)."""

import os
from itertools import combinations, product

import nengo
import numpy as np

from spikedyn.utils.files import atomic

default_cache_file = os.path.join(nengo.rc["decoder_cache"]["path"], "leech_kissing.npy")
"""The file in which nengolib caches the Leech vectors."""


def _golay() -> np.ndarray:
    """The extended Golay code: multiples of its generator polynomial, and a parity bit."""
    generator = np.isin(np.arange(23), [0, 2, 4, 5, 6, 10, 11])
    shifts = np.array([np.roll(generator, i) for i in range(12)], dtype=int)
    words = np.array(list(product([0, 1], repeat=12))) @ shifts % 2
    return np.column_stack([words, words.sum(axis=1) % 2])


def _placed(supports: np.ndarray, values: np.ndarray) -> np.ndarray:
    """24-D vectors that hold each row of `values` at each row of indices in `supports`."""
    return (values @ np.eye(24)[supports]).reshape(-1, 24)


def leech_kissing(cache_file: str | os.PathLike[str] | None = None) -> np.ndarray:
    """196,560 unit vectors in 24 dimensions, no two of them closer than 60 degrees.

    Parameters
    ----------
    cache_file : path, optional
        A file in which to save the vectors, unless it exists. The file is never read, because
        computing the vectors is just as quick.
    """
    code = _golay()
    octads = np.nonzero(code[code.sum(axis=1) == 8])[1].reshape(-1, 8)
    signs = np.array(list(product([1, -1], repeat=8)))
    shapes = [
        _placed(np.array(list(combinations(range(24), 2))), 4 * signs[:4, -2:]),
        _placed(octads, 2 * signs[signs.prod(axis=1) > 0]),
        ((1 - 2 * code)[:, None] * (1 - 4 * np.eye(24))).reshape(-1, 24),
    ]
    points = np.vstack(shapes) / np.sqrt(32)
    if cache_file is not None and not os.path.exists(cache_file):
        with atomic(os.fspath(cache_file)) as path, path.open("wb") as file:
            np.save(file, points)
    return points

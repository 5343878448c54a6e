"""Support vector regression on blocks of the kernel matrix, which come from matrix products.

LIBSVM computes one row of the kernel at a time, so the speed of memory limits it. Here the samples
whose coefficients can still change are split into blocks that fit in memory, and `smo` optimises
one block after another.
"""

import math
from itertools import product

import numpy as np

from spikedyn.solvers.kernels import smo

TILE = 512  # the side of a piece of the kernel matrix that stays in the processor's cache


class Kernel:
    """The kernel (1 + x·y)ᵈ with the training samples, or exp(-|x - y|²) if the degree d is 0."""

    def __init__(self, samples: np.ndarray, degree: int, dtype: type) -> None:
        self.degree, self.dtype, self.features = degree, np.dtype(dtype), samples.shape[1]
        self.left, self._right = self.factors(samples)

    def factors(self, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Left and right rows for the samples, whose products are 1 + x·y or -|x - y|²."""
        x = x.astype(self.dtype)
        one, square = np.ones_like(x[:, :1]), np.square(x).sum(axis=1, keepdims=True)
        if self.degree:
            return (np.hstack([x, one]),) * 2
        return np.hstack([2 * x, -square, -one]), np.hstack([x, one, square])

    def gram(self, block: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The kernel matrix of the training samples with these indices, and its diagonal."""
        left, right, tiles = self.left[block], self._right[block], _tiles(len(block))
        gram = np.empty((len(block),) * 2, self.dtype)
        for index, rows in enumerate(tiles):
            for columns in tiles[index:]:
                tile = self._values(left[rows], right[columns])
                gram[columns, rows], gram[rows, columns] = tile.T, tile
        return gram, gram.diagonal().copy()

    def weighted_sum(self, left: np.ndarray, block: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """For each left row, the weighted sum of its kernel with a block of training samples."""
        right, total = self._right[block], np.zeros(len(left))
        if self.degree == 1:
            return left @ (weights @ right)
        if self.degree == 2:  # a quadratic form, whose size does not grow with the samples
            return np.einsum("ij,ij->i", left @ ((right.T * weights) @ right), left)
        weights = weights.astype(self.dtype)
        for rows, columns in product(_tiles(len(left)), _tiles(len(right))):
            total[rows] += self._values(left[rows], right[columns]) @ weights[columns]
        return total

    def _values(self, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        products = left @ right.T
        if self.degree == 3:
            products *= np.square(products)
            products -= 1  # the weights sum to 0, so a constant adds nothing but rounding errors
        elif self.degree != 1:
            (np.square if self.degree else np.exp)(products, out=products)
        return products


def solve(
    kernel: Kernel, y: np.ndarray, penalty: float, epsilon: float, tolerance: float, memory: float
) -> tuple[np.ndarray, float]:
    """The coefficients and the offset. `smo` defines the problem and the names used here."""
    memory /= 10 if kernel.degree == 1 else 1  # few of a linear fit's coefficients keep changing
    block_size = max(math.isqrt(int(memory / kernel.dtype.itemsize)), 2)
    b, r = np.zeros(len(y)), y.copy()
    rise, fall = np.empty((2, len(y)))
    smo.margins(b, rise, fall, penalty, epsilon)
    rng = np.random.default_rng(0)
    while True:
        gains, costs, free = r + rise, r + fall, rise == fall
        gap = gains.max() - costs.min()
        offset = gains[free].mean() if free.any() else (gains.max() + costs.min()) / 2
        if gap < 0.75 * tolerance:  # the last quarter is room for rounding errors
            return b, offset
        margin = np.inf if len(y) <= 8 * TILE else gap / 20  # a small problem is best solved whole
        near = (gains > offset - margin) | (costs < offset + margin)
        for block in _split(np.flatnonzero(near), block_size, rng):
            # Each block gets the pair that is furthest from optimal, so each makes progress.
            block = np.union1d(block, [(r + rise).argmax(), (r + fall).argmin()])
            moved = b[block], r[block], rise[block], fall[block]
            goal = max(tolerance / 2, gap / 50 * (len(block) < len(y)))
            smo.optimise(*kernel.gram(block), *moved, penalty, epsilon, goal)
            change = moved[0] - b[block]
            b[block], r[block], rise[block], fall[block] = moved
            rest, changed = np.delete(np.arange(len(y)), block), change != 0
            r[rest] -= kernel.weighted_sum(kernel.left[rest], block[changed], change[changed])


def _split(samples: np.ndarray, size: int, rng: np.random.Generator) -> list[np.ndarray]:
    """Random blocks of the samples. Successive samples are alike, so runs of 32 stay together."""
    runs = (np.arange(len(samples)) + rng.integers(32)) // 32
    shuffled = samples[np.argsort(rng.permutation(runs[-1] + 1)[runs], kind="stable")]
    return np.array_split(shuffled, -(-len(samples) // size))


def _tiles(count: int) -> list[slice]:
    return [slice(start, start + TILE) for start in range(0, count, TILE)]

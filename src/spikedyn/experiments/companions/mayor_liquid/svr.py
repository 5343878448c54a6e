"""ε-support vector regression, to LIBSVM's tolerance, with kernels from matrix products.

LIBSVM computes a kernel row at a time, which is bound by memory. Here the samples that can still
move are split into blocks whose kernel fits in memory, and `smo` solves one block after another.
"""

import math
from itertools import product
from typing import Self

import numpy as np

from spikedyn.experiments.companions.mayor_liquid import smo

DEGREES = {"linear": 1, "quadratic": 2, "cubic": 3, "Gaussian": 0}
TILE = 512  # the side of a piece of kernel that stays in the processor's cache


class SupportVectors:
    """A regression with the kernel (1 + x·y)ᵈ or exp(-|x - y|²), named as in `DEGREES`.

    Parameters
    ----------
    penalty, epsilon, tolerance
        LIBSVM's C, ε and stopping rule.
    memory
        The bytes that a block's kernel may take.
    """

    def __init__(
        self,
        kernel: str,
        penalty: float,
        epsilon: float,
        tolerance: float = 1e-3,
        memory: float = 1e9,
    ) -> None:
        self._degree, self._tolerance = DEGREES[kernel], tolerance
        self._bounds = float(penalty), float(epsilon)
        # LIBSVM keeps kernels in single precision too. Large coefficients would magnify its error.
        self._dtype = np.dtype(np.float32 if penalty <= 2000 * tolerance else np.float64)
        memory /= 10 if self._degree == 1 else 1  # few of a linear fit's samples stay movable
        self._block = math.isqrt(int(memory / self._dtype.itemsize))

    def fit(self, x: np.ndarray, y: np.ndarray) -> Self:
        """Find `coefficients` and `offset`, for a row of `x` per target."""
        left, self._samples = self._factors(x)
        b, r = np.zeros(len(y)), np.array(y, float)
        rise, fall = np.empty((2, len(y)))
        smo.margins(b, rise, fall, *self._bounds)
        rng = np.random.default_rng(0)
        while True:
            gains, costs, free = r + rise, r + fall, rise == fall
            gap = gains.max() - costs.min()
            offset = gains[free].mean() if free.any() else (gains.max() + costs.min()) / 2
            if gap < 0.75 * self._tolerance:  # the rest is room for rounding
                self.coefficients, self.offset = b, offset
                return self
            margin = np.inf if len(y) <= 8 * TILE else gap / 20  # few are quickest all at once
            near = (gains > offset - margin) | (costs < offset + margin)
            for block in self._split(np.flatnonzero(near), rng):
                # With the worst pair in it, every block makes progress.
                block = np.union1d(block, [(r + rise).argmax(), (r + fall).argmin()])
                moved = b[block], r[block], rise[block], fall[block]
                goal = max(self._tolerance / 2, gap / 50 * (len(block) < len(y)))
                smo.optimise(*self._gram(left[block], block), *moved, *self._bounds, goal)
                change = moved[0] - b[block]
                b[block], r[block], rise[block], fall[block] = moved
                rest = np.delete(np.arange(len(y)), block)
                r[rest] -= self._weighted(left[rest], block[change != 0], change[change != 0])

    def predict(self, x: np.ndarray) -> np.ndarray:
        """The output for each row."""
        support = np.flatnonzero(self.coefficients)
        left = self._factors(x)[0]
        return self._weighted(left, support, self.coefficients[support]) + self.offset

    def _split(self, samples: np.ndarray, rng: np.random.Generator) -> list[np.ndarray]:
        """Random blocks. Successive samples are alike, so runs of them stay together."""
        runs = (np.arange(len(samples)) + rng.integers(32)) // 32
        shuffled = samples[np.argsort(rng.permutation(runs[-1] + 1)[runs], kind="stable")]
        return np.array_split(shuffled, -(-len(samples) // self._block))

    def _factors(self, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Rows whose products are 1 + x·y, or -|x - y|²."""
        x = x.astype(self._dtype)
        one, square = np.ones_like(x[:, :1]), np.square(x).sum(axis=1, keepdims=True)
        if self._degree:
            return (np.hstack([x, one]),) * 2
        return np.hstack([2 * x, -square, -one]), np.hstack([x, one, square])

    def _kernel(self, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        products = left @ right.T
        if self._degree == 3:
            products *= np.square(products)
            products -= 1  # weights sum to 0, so a constant adds nothing but rounding errors
        elif self._degree != 1:
            (np.square if self._degree else np.exp)(products, out=products)
        return products

    def _gram(self, left: np.ndarray, block: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The kernel among a block's samples, and its diagonal."""
        right, gram = self._samples[block], np.empty((len(block),) * 2, self._dtype)
        tiles = _tiles(len(block))
        for index, rows in enumerate(tiles):
            for columns in tiles[index:]:
                tile = self._kernel(left[rows], right[columns])
                gram[columns, rows], gram[rows, columns] = tile.T, tile
        return gram, gram.diagonal().copy()

    def _weighted(self, left: np.ndarray, samples: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """For each row, the weighted sum of its kernel with these samples."""
        right, total = self._samples[samples], np.zeros(len(left))
        if self._degree == 1:
            return left @ (weights @ right)
        if self._degree == 2:  # a quadratic form, whose size does not grow with the samples
            return np.einsum("ij,ij->i", left @ ((right.T * weights) @ right), left)
        weights = weights.astype(self._dtype)
        for rows, columns in product(_tiles(len(left)), _tiles(len(right))):
            total[rows] += self._kernel(left[rows], right[columns]) @ weights[columns]
        return total


def _tiles(count: int) -> list[slice]:
    return [slice(start, start + TILE) for start in range(0, count, TILE)]

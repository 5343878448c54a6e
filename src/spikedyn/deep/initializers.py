"""Random matrices with the distributions of Keras 2.2's initializers of the same names."""

import numpy as np
from scipy.stats import truncnorm


def glorot_uniform(rng: np.random.Generator, rows: int, columns: int) -> np.ndarray:
    """Uniform, with variance 2 / (rows + columns)."""
    return rng.uniform(-1, 1, (rows, columns)) * np.sqrt(6 / (rows + columns))


def lecun_uniform(rng: np.random.Generator, rows: int, columns: int) -> np.ndarray:
    """Uniform, with variance 1 / rows."""
    return rng.uniform(-1, 1, (rows, columns)) * np.sqrt(3 / rows)


def lecun_normal(rng: np.random.Generator, rows: int, columns: int) -> np.ndarray:
    """Normal, cut off at two standard deviations, then scaled to variance 1 / rows."""
    bell = truncnorm(-2, 2)
    return bell.rvs((rows, columns), random_state=rng) / (bell.std() * np.sqrt(rows))


def orthogonal(rng: np.random.Generator, rows: int, columns: int) -> np.ndarray:
    """Orthonormal rows, for no more rows than columns."""
    left, _, right = np.linalg.svd(rng.standard_normal((rows, columns)), full_matrices=False)
    return left @ right

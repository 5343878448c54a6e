"""Fixed sequences of low discrepancy in the unit cube."""

from typing import Any

import numpy as np
import scipy
from nengo.dists import Distribution

from spikedyn.utils.checks import integer


class _Sequence(Distribution):
    def sample(self, n: int, d: int | None = 1, rng: Any = np.random) -> np.ndarray:
        """The first `n` points, which are evenly spaced if `d` is 1. `rng` is ignored."""
        n, size = integer("n", n, least=0), integer("d", 1 if d is None else d)
        if size > 1:
            return self._points(n, size)
        return (np.arange(1, n + 1) / max(n, 1)).reshape(self._sample_shape(n, d))

    def _points(self, n: int, d: int) -> np.ndarray:
        raise NotImplementedError


class Sobol(_Sequence):
    """Sobol's sequence, without its point at the origin. SciPy allows up to 21,201 dimensions.

    Examples
    --------
    >>> Sobol().sample(3, 2).tolist()
    [[0.5, 0.5], [0.75, 0.25], [0.25, 0.75]]
    """

    def _points(self, n: int, d: int) -> np.ndarray:
        return scipy.stats.qmc.Sobol(d, scramble=False).fast_forward(1).random(n)


class Rd(_Sequence):
    """The R_d sequence (Roberts 2018): each coordinate steps by its own irrational number.

    The steps are the inverse powers of the positive root of ``x**(d + 1) = x + 1``.
    """

    def _points(self, n: int, d: int) -> np.ndarray:
        root = 1.0
        for _ in range(40):  # a fixed-point iteration, whose error shrinks over threefold per pass
            root = (1 + root) ** (1 / (d + 1))
        return (0.5 + np.outer(np.arange(1, n + 1), root ** -np.arange(1.0, d + 1))) % 1

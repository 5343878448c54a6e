"""Support vector regression."""

from typing import Self

import numpy as np
from nengo.exceptions import ValidationError
from numpy.typing import ArrayLike

from spikedyn.solvers.kernels import svr_blocks
from spikedyn.utils.checks import positive

DEGREES = {"linear": 1, "quadratic": 2, "cubic": 3, "Gaussian": 0}
LARGEST = 1e5  # beyond this, rounding errors in |x - y|² would exceed the tolerance


class SupportVectors:
    """ε-support vector regression: f(x) = Σ bᵢ k(xᵢ, x) + offset.

    The coefficients b minimise bᵀKb / 2 - yᵀb + ε Σ|bᵢ|, subject to |bᵢ| ≤ C and Σ bᵢ = 0. This is
    the problem of scikit-learn's ``SVR`` with ``gamma=1`` and ``coef0=1``, which this class solves
    faster for dense samples with many features. Scale the samples to a squared norm of about 1:
    the kernels assume it, and much larger samples make a fit very slow.

    Parameters
    ----------
    kernel
        ``linear``, ``quadratic`` or ``cubic`` for (1 + x·y)ᵈ, or ``Gaussian`` for exp(-|x - y|²).
    penalty, epsilon
        C and ε.
    tolerance
        The largest violation of the conditions for an optimum that may remain, as in LIBSVM.
    memory
        The bytes that a block of the kernel matrix may take.

    Attributes
    ----------
    coefficients, offset
        The solution, after `fit`.

    Examples
    --------
    >>> x = np.linspace(-1, 1, 50)[:, None]
    >>> model = SupportVectors("quadratic", penalty=10, epsilon=0).fit(x, x[:, 0] ** 2)
    >>> model.predict([[0.5]]).round(2)
    array([0.25])
    """

    def __init__(
        self,
        kernel: str,
        penalty: float,
        epsilon: float,
        tolerance: float = 1e-3,
        memory: float = 1e9,
    ) -> None:
        if kernel not in list(DEGREES):
            raise ValidationError(f"must be one of {', '.join(DEGREES)}, got {kernel!r}", "kernel")
        self._degree, self._memory = DEGREES[kernel], positive("memory", memory)
        self._penalty = positive("penalty", penalty)
        self._epsilon = positive("epsilon", epsilon, or_zero=True)
        self._tolerance = positive("tolerance", tolerance)
        self._kernel: svr_blocks.Kernel | None = None

    def fit(self, x: ArrayLike, y: ArrayLike) -> Self:
        """Find `coefficients` and `offset`, given a row of `x` for each target in `y`."""
        x, y = _samples(x), np.asarray(y, float)
        if y.shape != (len(x),) or not np.isfinite(y).all():
            raise ValidationError(f"must be {len(x)} finite numbers, got shape {y.shape}", "y")
        # LIBSVM keeps the kernel in single precision too. Large coefficients or samples would
        # magnify its error beyond the tolerance.
        small = np.square(x).sum(axis=1).max() <= 100 and self._penalty <= 2000 * self._tolerance
        self._kernel = svr_blocks.Kernel(x, self._degree, np.float32 if small else np.float64)
        self.coefficients, self.offset = svr_blocks.solve(
            self._kernel, y, self._penalty, self._epsilon, self._tolerance, self._memory
        )
        return self

    def predict(self, x: ArrayLike) -> np.ndarray:
        """The output for each row of `x`."""
        if self._kernel is None:
            raise ValidationError("has not been fitted; call fit first", "SupportVectors")
        x, support = _samples(x), np.flatnonzero(self.coefficients)
        if x.shape[1] != self._kernel.features:
            raise ValidationError(f"must have {self._kernel.features} columns, as in fit", "x")
        rows = self._kernel.factors(x)[0]
        return self._kernel.weighted_sum(rows, support, self.coefficients[support]) + self.offset


def _samples(x: ArrayLike) -> np.ndarray:
    x = np.asarray(x, float)
    if x.ndim != 2 or not x.size:
        raise ValidationError(f"must have shape (samples, features), got {x.shape}", "x")
    if not np.abs(x).max() <= LARGEST:
        raise ValidationError(f"must be finite and within ±{LARGEST:g}; scale the samples", "x")
    return x

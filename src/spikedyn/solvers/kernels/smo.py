"""Sequential minimal optimisation (SMO) for support vector regression, with LIBSVM's pairs.

The coefficients b lie in [-C, C] and sum to 0. They minimise b K b / 2 - y b + ε sum(|b|).
The residuals are r = y - K b. Raising a coefficient gains r + `rise` per unit, and lowering one
costs r + `fall`. The coefficients are optimal once no gain exceeds a cost by the tolerance.
"""

from typing import Any

import numpy as np
from numba import njit

from spikedyn.compiled import caching

BLOCKED = 1e30  # what it costs to pass a bound


@caching.kernel()
def margins(
    b: np.ndarray, rise: np.ndarray, fall: np.ndarray, penalty: float, epsilon: float
) -> None:
    """Write each coefficient's `rise` and `fall`."""
    for k in range(len(b)):
        rise[k] = -BLOCKED if b[k] >= penalty else epsilon if b[k] < 0 else -epsilon
        fall[k] = BLOCKED if b[k] <= -penalty else -epsilon if b[k] > 0 else epsilon


@njit(inline="always")
def _ranked(score: Any, index: int) -> Any:
    """An integer whose high bits sort as the score does, and whose low bits are the index.

    The compiler vectorises the maximum of such integers, but not a search for an index.
    """
    bits = np.int64(np.float32(score).view(np.int32))
    return (bits ^ (bits >> 31 & 0x7FFFFFFF)) << 32 | index


@caching.kernel(error_model="numpy")
def optimise(
    gram: np.ndarray,
    diagonal: np.ndarray,
    b: np.ndarray,
    r: np.ndarray,
    rise: np.ndarray,
    fall: np.ndarray,
    penalty: float,
    epsilon: float,
    tolerance: float,
) -> None:
    """Move pairs of `b` until it is optimal, and keep `r`, `rise` and `fall` up to date."""
    i, j, step, count = 0, 0, 0.0, len(b)
    while True:
        best = np.iinfo(np.int64).min
        for k in range(count):
            r[k] -= step * (np.float64(gram[i, k]) - gram[j, k])
            best = max(best, _ranked(r[k] + rise[k], k))
        i = best & 0xFFFFFFFF
        gain, own, best, violations = r[i] + rise[i], diagonal[i], 0, 0
        for k in range(count):
            profit = np.float32(max(gain - r[k] - fall[k], 0.0))
            curvature = np.float32(max(own + diagonal[k] - 2 * gram[i, k], 1e-12))
            best = max(best, _ranked(profit * profit / curvature, k))
            violations += 1 if profit >= tolerance else 0
        if not violations:
            return
        j = best & 0xFFFFFFFF
        # The objective is quadratic until either coefficient reaches 0 or a bound.
        ceiling, floor = 0.0 if b[i] < 0 else penalty, 0.0 if b[j] > 0 else -penalty
        step = (gain - r[j] - fall[j]) / max(own + diagonal[j] - 2 * gram[i, j], 1e-12)
        step = min(step, ceiling - b[i], b[j] - floor)
        b[i] = ceiling if step == ceiling - b[i] else b[i] + step
        b[j] = floor if step == b[j] - floor else b[j] - step
        for k in (i, j):
            margins(b[k : k + 1], rise[k : k + 1], fall[k : k + 1], penalty, epsilon)

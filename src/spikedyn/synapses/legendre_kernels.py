"""The compiled loops of `LegendreStepper`. Numba is slow to load, so import this late."""

import numpy as np

from spikedyn.compiled import caching


@caching.kernel()
def euler(x: np.ndarray, rates: np.ndarray, u: np.ndarray) -> np.ndarray:
    """Step `x` in place.

    Row i of Eq. 6.8 is ``(2i + 1)(±u - y + 2 * sum of the earlier states of the other parity)``,
    with y the sum of all, so two running sums replace the matrix (Figure 6.6).
    """
    y, total = np.empty(len(u)), x.sum()
    for t in range(len(u)):
        to_even, to_odd, evens, odds = u[t] - total, -u[t] - total, 0.0, 0.0
        for pair in range(len(x) // 2):
            i, j = 2 * pair, 2 * pair + 1
            to_odd += 2 * x[i]
            even, odd = x[i] + rates[i] * to_even, x[j] + rates[j] * to_odd
            to_even += 2 * x[j]
            x[i], x[j], evens, odds = even, odd, evens + even, odds + odd
        if len(x) % 2:
            x[-1] += rates[-1] * to_even
            evens += x[-1]
        y[t] = total = evens + odds
    return y


@caching.kernel()
def fill(first: np.ndarray, last: np.ndarray, odd: np.ndarray) -> np.ndarray:
    """The upper triangle of V, from its first and last columns.

    Any power of Euler's matrix is ``diag(2i + 1) V diag((-1)**i)`` for a symmetric V. It commutes
    with the inverse of A, which is tridiagonal, and that gives each row of V from the two above.
    The recurrence is stable only right of the diagonal, and with both of its edges known.
    """
    q = len(odd)
    V = np.zeros((q, q))
    V[0], V[:, -1] = first, last
    for i in range(q - 2):
        above, row, below = V[max(i - 1, 0)], V[i], V[i + 1]
        for j in range(i + 1, q - 1):
            below[j] = above[j] + odd[i] / odd[j] * (row[j + 1] - row[j - 1])
    return V

"""Euler steps of the Legendre system at O(q) each, and leaps over many of them (thesis 6.1.5)."""

import numpy as np
from nengo.exceptions import ValidationError
from numba import njit
from numpy.typing import ArrayLike
from scipy.linalg.blas import dsymv

from spikedyn.utils.checks import integer, positive

_BLOCK = 2**16  # steps between chances for Ctrl-C


class LegendreStepper:
    """`LegendreDelay` under Euler's method, at orders whose matrix is too large to step with.

    Parameters
    ----------
    theta : float
        The delay, in seconds.
    order : int
        The number of state variables.
    dt : float, optional
        The time step. Euler's method is accurate only well below ``theta / order**2``.

    Attributes
    ----------
    state : ndarray
        The Legendre coefficients of the window, at first zero. It may be written in place.
    """

    def __init__(self, theta: float, order: int, dt: float = 0.001) -> None:
        self._odd = 2.0 * np.arange(integer("order", order)) + 1
        self._rates = self._odd * positive("dt", dt) / positive("theta", theta)
        self._leap: tuple[int, np.ndarray] = 0, np.zeros(0)
        self.state = np.zeros(order)

    def run(self, u: ArrayLike) -> np.ndarray:
        """Take a step for each element of `u`, and return the output after each."""
        u = np.asarray(u, dtype=float)
        if u.ndim != 1 or not np.isfinite(u).all():
            raise ValidationError("must be a flat array of finite numbers", attr="u")
        x = self._copy_of_state()
        y = _euler(x, self._rates, np.ascontiguousarray(u))
        self._accept(x)
        return y

    def leap(self, u: float, steps: int) -> float:
        """Hold the input at `u` for `steps` steps, and return the last output.

        This is `run`, to rounding, as one product with a matrix of ``order**2`` floats. Building
        it costs ``2 * steps`` steps, so it pays when the same `steps` is asked for many times.
        """
        if np.ndim(u) or not np.isfinite(u):
            raise ValidationError(f"must be a finite number, got {u!r}", attr="u")
        x = self._copy_of_state()
        signs = (-1.0) ** np.arange(len(x))
        if integer("steps", steps) != self._leap[0]:
            first, last = np.zeros((2, len(x)))
            first[0], last[-1] = 1, signs[-1]
            for column in (first, last):
                for done in range(0, steps, _BLOCK):
                    _euler(column, self._rates, np.zeros(min(_BLOCK, steps - done)))
            self._leap = steps, _fill(first / self._odd, last / self._odd, self._odd)
        x[0] -= u  # the distance from rest, where the window is the constant u
        x = self._odd * dsymv(1.0, self._leap[1].T, signs * x, lower=True)
        x[0] += u
        self._accept(x)
        return float(x.sum())

    def _copy_of_state(self) -> np.ndarray:
        x = np.array(self.state, dtype=float)
        if x.shape != self._odd.shape or not np.isfinite(x).all():
            raise ValidationError(f"must be {len(self._odd)} finite numbers", attr="state")
        return x

    def _accept(self, x: np.ndarray) -> None:
        if not np.isfinite(x).all():
            raise FloatingPointError("Euler's method diverged; keep dt below theta / order**2")
        self.state = x


@njit(cache=True)
def _euler(x: np.ndarray, rates: np.ndarray, u: np.ndarray) -> np.ndarray:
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


@njit(cache=True)
def _fill(first: np.ndarray, last: np.ndarray, odd: np.ndarray) -> np.ndarray:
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

"""The Legendre system of order q under Euler's method, in O(q) time a step (thesis 6.1.5)."""

import numpy as np
import scipy
from nengo.exceptions import ValidationError
from numpy.typing import ArrayLike

from spikedyn.utils.checks import integer, positive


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
        y = _euler(x, self._rates, u)
        self._accept(x)
        return y

    def leap(self, u: float, steps: int) -> float:
        """Hold the input at `u` for `steps` steps, and return the last output.

        The result equals that of `run`, to rounding, but takes one product with a matrix of
        ``order**2`` floats. Building that matrix costs ``2 * steps`` steps, so a leap saves time
        only if the same `steps` is asked for many times.
        """
        if np.ndim(u) or not np.isfinite(u):
            raise ValidationError(f"must be a finite number, got {u!r}", attr="u")
        x = self._copy_of_state()
        signs = (-1.0) ** np.arange(len(x))
        if integer("steps", steps) != self._leap[0]:
            first, last = np.zeros((2, len(x)))
            first[0], last[-1] = 1, signs[-1]
            for column in (first, last):
                _euler(column, self._rates, np.zeros(steps))
            self._leap = steps, _symmetric_factor(first / self._odd, last / self._odd, self._odd)
        x[0] -= u  # the distance from rest, where the window is the constant u
        x = self._odd * scipy.linalg.blas.dsymv(1.0, self._leap[1].T, signs * x, lower=True)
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


@np.errstate(over="ignore", invalid="ignore")  # the caller reports a divergence
def _euler(x: np.ndarray, rates: np.ndarray, u: np.ndarray) -> np.ndarray:
    """Take a step of Eq. 6.8 for each input, changing `x` in place, and return the outputs.

    Row i sums the later states, and the earlier ones with alternating signs. So two cumulative
    sums replace the matrix (Figure 6.6).
    """
    signs, y = (-1.0) ** np.arange(len(x)), np.empty(len(u))
    for t, given in enumerate(u):
        sums = x.cumsum()
        x += rates * (signs * (given - (signs * x).cumsum()) + sums - sums[-1])
        y[t] = x.sum()
    return y


@np.errstate(over="ignore", invalid="ignore")
def _symmetric_factor(first: np.ndarray, last: np.ndarray, odd: np.ndarray) -> np.ndarray:
    """The upper triangle of V, computed from its first and last columns.

    Any power of Euler's matrix is ``diag(2i + 1) V diag((-1)**i)`` for a symmetric V. The power
    commutes with the inverse of A, which is tridiagonal, and that gives each row of V from the two
    rows above it. The recurrence is stable only to the right of the diagonal.
    """
    V = np.zeros((len(odd), len(odd)))
    V[0], V[:, -1] = first, last
    for i in range(len(odd) - 2):
        j = slice(i + 1, -1)
        V[i + 1, j] = V[max(i - 1, 0), j] + odd[i] / odd[j] * (V[i, i + 2 :] - V[i, i:-2])
    return V

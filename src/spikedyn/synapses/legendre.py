"""Euler steps of the Legendre system at O(q) each, and leaps over many of them (thesis 6.1.5)."""

import numpy as np
import scipy
from nengo.exceptions import ValidationError
from numpy.typing import ArrayLike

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
        from spikedyn.synapses.legendre_kernels import euler

        u = np.asarray(u, dtype=float)
        if u.ndim != 1 or not np.isfinite(u).all():
            raise ValidationError("must be a flat array of finite numbers", attr="u")
        x = self._copy_of_state()
        y = euler(x, self._rates, np.ascontiguousarray(u))
        self._accept(x)
        return y

    def leap(self, u: float, steps: int) -> float:
        """Hold the input at `u` for `steps` steps, and return the last output.

        This is `run`, to rounding, as one product with a matrix of ``order**2`` floats. Building
        it costs ``2 * steps`` steps, so it pays when the same `steps` is asked for many times.
        """
        from spikedyn.synapses.legendre_kernels import euler, fill

        if np.ndim(u) or not np.isfinite(u):
            raise ValidationError(f"must be a finite number, got {u!r}", attr="u")
        x = self._copy_of_state()
        signs = (-1.0) ** np.arange(len(x))
        if integer("steps", steps) != self._leap[0]:
            first, last = np.zeros((2, len(x)))
            first[0], last[-1] = 1, signs[-1]
            for column in (first, last):
                for done in range(0, steps, _BLOCK):
                    euler(column, self._rates, np.zeros(min(_BLOCK, steps - done)))
            self._leap = steps, fill(first / self._odd, last / self._odd, self._odd)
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

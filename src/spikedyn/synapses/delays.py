"""The Delay Network's linear system, in its Padé and Legendre realizations (thesis 6.1)."""

from fractions import Fraction
from functools import cache

import numpy as np
from nengo.exceptions import ValidationError
from numpy.typing import ArrayLike

from spikedyn.signal import LinearSystem
from spikedyn.signal.system.properties import Twin
from spikedyn.synapses.pade import coefficients, degrees
from spikedyn.utils.checks import integer, positive, warn

# Beyond this, the states of Eq. 6.4 differ in size by nearly the whole range of a float.
_HIGHEST_PADE_ORDER = 300


def LegendreDelay(theta: float, order: int) -> LinearSystem:
    """A delay whose state holds the Legendre coefficients of the last `theta` seconds (Eq. 6.8).

    Its transfer function is that of `PadeDelay`, and it is well conditioned at any order.

    Parameters
    ----------
    theta : float
        The delay, in seconds.
    order : int
        The number of state variables; see `pade_delay_error`.
    """
    theta, q = positive("theta", theta), integer("order", order)
    i, j = np.ogrid[:q, :q]
    rate = (2 * i + 1) / theta
    A = rate * np.where(i < j, -1, (-1.0) ** (i - j + 1))
    return LinearSystem((A, rate * (-1.0) ** i, np.ones(q), 0))


def polynomial_delay(theta: float, p: int, q: int) -> LinearSystem:
    """Eq. 6.3 as it stands: a ratio of polynomials of degrees `p` and `q`."""
    num, den = coefficients(p, q)
    return LinearSystem(
        [[c / den[q] * theta ** (i - q) for i, c in enumerate(part)][::-1] for part in (num, den)]
    )


def PadeDelay(theta: float, order: int, p: int | None = None) -> LinearSystem:
    """The best approximation of a delay at low frequencies, for its order (Eq. 6.3).

    Parameters
    ----------
    theta : float
        The delay, in seconds.
    order : int
        The number of state variables; see `pade_delay_error`.
    p : int, optional
        The degree of the numerator. The default, ``order - 1``, gives Eq. 6.4; `order` gives
        an all-pass system with a passthrough. Only the default is accurate past order 30.
    """
    theta, (p, q) = positive("theta", theta), degrees(order, p)
    if p < q - 1:
        if q >= 10:
            warn(
                f"p: with p = {p}, a delay of order {q} is built from polynomials, which lose "
                "accuracy as the order grows, and it may be unstable; leave p out"
            )
        return polynomial_delay(theta, p, q)
    i = np.arange(q)
    v = (p + 1 + i) * (q - i) / (i + 1) / theta
    A = np.diag(v[1:], k=-1)
    A[0] = -v[0]
    B = v[0] * np.eye(q, 1)
    if p == q:
        return LinearSystem((A, -B, 2 * (-1) ** q * (i % 2 == 0), (-1) ** q))
    system = LinearSystem((A, B, (-1.0) ** (q - 1 - i) * (i + 1) / q, 0))
    system._twin = Twin(LegendreDelay(theta, q).ss, *_pade_to_legendre(q))
    return system


def legendre_basis(t: ArrayLike, order: int) -> np.ndarray:
    """The weights that read past inputs from `LegendreDelay`'s state (Eq. 6.7).

    Each `t` is a share of the window, from 0 (now) to 1 (theta ago), and gets one row. That row's
    dot product with the state is the input ``t * theta`` seconds ago.
    """
    times = np.atleast_1d(np.asarray(t, dtype=float))
    if times.ndim != 1 or not np.isfinite(times).all():
        raise ValidationError("must be a finite number or a flat array of them", attr="t")
    if len(outside := times[abs(times - 0.5) > 0.5 + 1e-9]):
        warn(
            f"t: {outside[0]:g} is outside the window, where the basis only extrapolates; t is a "
            "share of theta, from 0 (now) to 1"
        )
    return np.polynomial.legendre.legvander(2 * times - 1, integer("order", order) - 1)


def pade_basis(t: ArrayLike, order: int) -> np.ndarray:
    """The weights that read past inputs from `PadeDelay`'s state (Eq. 6.6).

    The rows are as for `legendre_basis`. Column `i` is a polynomial of degree ``order - 1 - i``.
    """
    return legendre_basis(t, order) @ _pade_to_legendre(order)[0]


@cache
def _pade_to_legendre(q: int) -> tuple[np.ndarray, np.ndarray]:
    """The matrix that takes Eq. 6.4's state to Eq. 6.8's, and its inverse, both rounded once.

    With A and B of Eq. 6.8, ``M A_pade = A M`` and ``M B_pade = B`` give each column of M from
    the one before, and each row of its inverse from the one after.
    """
    if q > _HIGHEST_PADE_ORDER:
        raise ValidationError(
            f"must be at most {_HIGHEST_PADE_ORDER}, got {q}; use LegendreDelay", attr="order"
        )
    v = [Fraction((q + i) * (q - i), i + 1) for i in range(q)]
    odd = np.array([Fraction(2 * i + 1) for i in range(q)])
    sign = np.array([Fraction((-1) ** i) for i in range(q)])

    columns = [odd * sign / v[0]]
    for i in range(1, q):
        x = columns[-1]
        columns.append(odd * (x.cumsum() - x.sum() - sign * (sign * x).cumsum() + sign) / v[i])

    # Column i ends at entry q - 1 - i, so the last row of the inverse follows by substitution.
    row = np.zeros(q, dtype=object)
    for j, column in enumerate(reversed(columns)):
        row[j] = (int(j == 0) - row @ column) / column[j]
    rows = [row]
    for i in range(q - 1, 0, -1):
        w = odd * rows[-1]
        rows.append((w - w.cumsum() - sign * (sign * w)[::-1].cumsum()[::-1]) / v[i])
    return np.array(columns, dtype=float).T, np.array(rows[::-1], dtype=float)

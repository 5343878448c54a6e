"""A long delay built from synapses that have a short one (thesis Eq. 5.10 to 5.12)."""

from decimal import Context, Decimal, localcontext
from math import factorial

import numpy as np
from nengo.exceptions import ValidationError

from spikedyn.signal import LinearSystem, cont2discrete
from spikedyn.synapses.filters import DiscreteDelay, Lowpass
from spikedyn.utils.checks import integer, positive

# Rounding the coefficients to floats moves the response by about 1e-8 here, and more beyond.
_HIGHEST_ORDER = 40


def DelayedLowpass(tau: float, delay: float, dt: float = 0.001) -> LinearSystem:
    """A lowpass behind an axonal delay (Eq. 5.10), for a simulator with time step `dt`.

    `delay` is in seconds, and must be a whole number of steps.
    """
    steps = positive("delay", delay, or_zero=True) / positive("dt", dt)
    if abs(steps - round(steps)) > 1e-6:
        raise ValidationError(f"must be a multiple of dt = {dt}, got {delay!r}", attr="delay")
    return cont2discrete(Lowpass(positive("tau", tau)), dt) * DiscreteDelay(round(steps))


def lambert_delay(theta: float, order: int, tau: float, delay: float) -> LinearSystem:
    """The system that delays by `theta` once a `DelayedLowpass` replaces its integrator.

    It is the [order - 1 / order] Padé approximant of Eq. 5.12. Like the result of `ss2sim`, it
    is already mapped onto the synapse, so the matrices of any realization are the network's
    weights. No order is accurate beyond the frequency at which Lambert W's principal branch ends.
    That lies between ``1 / (4 delay)`` and ``1 / (2 delay)`` hertz.

    Parameters
    ----------
    theta : float
        The network's delay, in seconds.
    order : int
        The number of state variables, at most 40.
    tau, delay : float
        The synapse's time constant and axonal delay, in seconds.
    """
    q = integer("order", order)
    if q > _HIGHEST_ORDER:
        raise ValidationError(f"must be at most {_HIGHEST_ORDER}, got {q}", attr="order")
    theta, tau, delay = positive("theta", theta), positive("tau", tau), positive("delay", delay)
    if max(theta, q * delay) > 600 * tau:  # the coefficients hold exp(theta / tau) and d**q
        raise ValidationError(f"is too short beside theta and delay, got {tau!r}", attr="tau")
    with localcontext(Context(prec=40 + 6 * q)):  # the Padé equations lose digits with each order
        r, ratio = Decimal(theta) / Decimal(delay), Decimal(delay) / Decimal(tau)
        c, d = (r * ratio).exp(), ratio * ratio.exp()
        series = [c * r * (i + r) ** (i - 1) * (-d) ** i / factorial(i) for i in range(2 * q)]
        num, den = _pade(np.array(series))
        return LinearSystem([(part[::-1] / den[-1]).astype(float) for part in (num, den)])


def _pade(series: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The [q - 1 / q] approximant of 2q coefficients, in rising powers and in their own type."""
    q = len(series) // 2
    # Terms q to 2q - 1 of den * series vanish: Gauss-Jordan elimination, with pivoting.
    rows = np.array([[*series[i : i + q][::-1], -series[i + q]] for i in range(q)])
    for i in range(q):
        pivot = i + int(abs(rows[i:, i]).argmax())
        rows[[i, pivot]] = rows[[pivot, i]]
        unit = rows[i] / rows[i, i]
        rows -= np.outer(rows[:, i], unit)
        rows[i] = unit
    den = np.array([1, *rows[:, -1]])
    return np.array([den[: i + 1] @ series[i::-1] for i in range(q)]), den

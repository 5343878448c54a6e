"""The Padé approximants of a delay, in exact arithmetic (Voelker 2019, section 6.1)."""

from math import comb, factorial
from typing import Any

import numpy as np
from nengo.exceptions import ValidationError
from numpy.typing import ArrayLike

from spikedyn.utils.checks import finite, integer


def degrees(order: int, p: int | None) -> tuple[int, int]:
    """The checked degrees of the numerator and the denominator."""
    q = integer("order", order)
    p = q - 1 if p is None else integer("p", p, least=0)
    if p > q:
        raise ValidationError(f"must not exceed the order, {q}, got {p}", attr="p")
    return p, q


def coefficients(p: int, q: int) -> tuple[list[int], list[int]]:
    """Eq. 6.3 times (p + q)!: numerator and denominator in rising powers of theta * s."""
    numerator = [(-1) ** i * comb(p, i) * factorial(p + q - i) for i in range(p + 1)]
    denominator = [comb(q, i) * factorial(p + q - i) for i in range(q + 1)]
    return numerator + [0] * (q - p), denominator


def approximant(p: int, q: int, theta_s: np.ndarray) -> np.ndarray:
    """Eq. 6.3 at complex points, right to about 1e-15 at any order and on any processor.

    The polynomials are summed in integers, because at high order their terms cancel to more
    digits than a float has.
    """
    polynomials = coefficients(p, q)

    def at(point: complex) -> complex:
        (a, b), (c, d) = (_exact_value(rising, point) for rising in polynomials)
        norm = c * c + d * d
        return complex((a * c + b * d) / norm, (b * c - a * d) / norm)

    return np.reshape([at(point) for point in np.ravel(theta_s).tolist()], np.shape(theta_s))


def _exact_value(rising: list[int], point: complex) -> tuple[int, int]:
    """The polynomial as (real, imaginary), times a factor set by the point and the degree alone."""
    (x, x_bottom), (y, y_bottom) = point.real.as_integer_ratio(), point.imag.as_integer_ratio()
    bottom = max(x_bottom, y_bottom)  # both are powers of two
    x, y = x * (bottom // x_bottom), y * (bottom // y_bottom)
    real, imaginary, scale = 0, 0, 1
    for coefficient in reversed(rising):
        real, imaginary = coefficient * scale + real * x - imaginary * y, real * y + imaginary * x
        scale *= bottom
    return real, imaginary


def pade_delay_error(theta_times_freq: ArrayLike, order: int, p: int | None = None) -> Any:
    """How far `PadeDelay` is from a pure delay, at a frequency (Eq. 6.14).

    The result is right to about 1e-15 at any order.

    Parameters
    ----------
    theta_times_freq : array_like
        The delay in seconds times the input's frequency in hertz.
    order, p : int
        As for `PadeDelay`.

    Returns
    -------
    complex or ndarray
        The approximant minus the delay, in the shape of `theta_times_freq`. Its magnitude is
        the NRMSE for a sine of that frequency.
    """
    p, q = degrees(order, p)
    theta_s = 2j * np.pi * finite("theta_times_freq", theta_times_freq)
    return approximant(p, q, theta_s) - np.exp(-theta_s)

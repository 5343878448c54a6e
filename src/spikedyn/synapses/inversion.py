"""Dynamics on any analog synapse, by inverting its series (Lagrange–Bürmann; thesis 5.1.2)."""

from numbers import Real
from typing import Any

import numpy as np
import scipy
from nengo.exceptions import ValidationError

from spikedyn.signal import LinearSystem
from spikedyn.synapses.higher_order import reciprocal_series
from spikedyn.synapses.mapping import as_synapse
from spikedyn.utils.checks import integer

_HIGHEST_ORDER = 20


def _series(synapse: Any, terms: int) -> np.ndarray:
    """The first coefficients of ``1 / H(s)``, in rising powers."""
    flat = isinstance(synapse, list | tuple) and all(isinstance(c, Real) for c in synapse)
    if flat or (isinstance(synapse, np.ndarray) and synapse.ndim == 1 and np.isrealobj(synapse)):
        c = np.asarray(synapse, dtype=float)
    else:
        h = as_synapse(synapse)
        if not h.analog or not h.num[0]:
            raise ValidationError("must be analog, with a non-zero DC gain", attr="synapse")
        c = np.convolve(h.den.coeffs[::-1], reciprocal_series(h.num.coeffs[::-1], terms))
    if len(c) < 2 or not c[1] or not np.isfinite(c).all():
        raise ValidationError(
            f"has no inverse: its series must be finite, with a term in s, got {c}", attr="synapse"
        )
    return np.pad(c, (0, terms))[:terms]


def inverse_series(synapse: Any, terms: int) -> np.ndarray:
    """The coefficients of s in powers of ``1 / H(s) - c[0]``, from the first (Eq. 5.25).

    `synapse` is as for `lagrange_burmann`.

    Examples
    --------
    For the alpha synapse with a time constant of 1, ``s = sqrt(1 + w) - 1``:

    >>> inverse_series([1, 2, 1], 3).tolist()
    [0.5, -0.125, 0.0625]
    """
    c = _series(synapse, integer("terms", terms) + 1)
    ratio = reciprocal_series(c[1:], terms)  # s / (f(s) - c[0])
    power, coefficients = np.ones(1), []
    for n in range(1, terms + 1):
        power = np.convolve(power, ratio)[:terms]
        coefficients.append(power[n - 1] / n)
    return np.array(coefficients)


def _rational(a: np.ndarray, degree: int) -> tuple[np.ndarray, np.ndarray]:
    """The [degree / degree] Padé approximant, or a lower one if that is exact to rounding."""
    for m in range(degree, 0, -1):
        equations = scipy.linalg.toeplitz(a[m : 2 * m], a[m:0:-1])
        if np.linalg.matrix_rank(equations, tol=1e-13 * abs(a[: 2 * m + 1]).max()) == m:
            den = np.array([1, *np.linalg.solve(equations, -a[m + 1 : 2 * m + 1])])
            return np.convolve(a, den)[: m + 1], den
    return a[:1], np.ones(1)


def lagrange_burmann(sys: Any, synapse: Any, order: int = 1, *, pade: bool = False) -> LinearSystem:
    """The system that approximates `sys` once a synapse replaces its integrator (Eq. 5.25).

    Unlike `map_linear`, it needs no derivatives of the input, but its state is up to `order` times
    as large. Like the result of `ss2sim`, it is already mapped onto the synapse.
    Order 1 is Eq. 5.26.

    Past order 1, the truncated series usually adds unstable poles, however small its error in
    frequency response. `pade` avoids them on alpha and double-exponential synapses. It does not
    avoid them behind an axonal delay, so use `lambert_delay` there.

    Parameters
    ----------
    sys : LinearSystem or what it accepts
        The desired dynamics, analog.
    synapse : linear filter, float or flat sequence of numbers
        An analog synapse, or the coefficients of ``1 / H(s)`` in rising powers. Those not given
        are zero; ``order + 1`` are used, or ``2 * order`` with `pade`.
    order : int, optional
        Cut the inverse series after this power, at most 20. At low frequency, the error is of
        order ``s ** (order + 1)``.
    pade : bool, optional
        Use the series' [order / order - 1] Padé approximant instead. The state is as large, and
        the error of order ``s ** (2 * order)``.
    """
    sys = LinearSystem(sys)
    if not sys.analog or not len(sys):
        raise ValidationError("must be analog, and have a state", attr="sys")
    if integer("order", order) > _HIGHEST_ORDER:
        raise ValidationError(f"must be at most {_HIGHEST_ORDER}, got {order}", attr="order")
    terms = 2 * order - 1 if pade else order
    c = _series(synapse, terms + 1)
    # In units of the synapse's own time, the coefficients are near 1: v = (y - c[0]) / unit.
    time = max((abs(c[i] / c[1]) ** (1 / (i - 1)) for i in range(2, len(c))), default=0) or 1
    unit = c[1] / time
    a = inverse_series(c / unit / time ** np.arange(len(c)), terms)
    num, den = _rational(a, order - 1) if pade else (a, np.ones(1))
    num = num[: np.flatnonzero(abs(num) > 1e-14 * abs(num).max())[-1] + 1]

    # Each integrator, 1 / s, becomes time * den(v) / (v * num(v)), here in companion form.
    k = max(len(num), len(den))
    if len(num) < k:
        raise ValidationError(f"gives no proper system, got {order}; try another", attr="order")
    A = np.eye(k, k=1)
    A[-1, 1:] = -num[:-1] / num[-1]
    B, C = np.eye(k)[:, -1:] * c[1] / num[-1], np.pad(den, (0, k - len(den)))[None]
    inner = c[0] * np.eye(k) + unit * A
    recurrent = np.kron(np.eye(len(sys)), inner) + np.kron(sys.A, B @ C)
    return LinearSystem((recurrent, np.kron(sys.B, B), np.kron(sys.C, C), sys.D))

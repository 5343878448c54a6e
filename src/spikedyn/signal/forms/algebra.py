"""Sums, products and quotients of systems, without the poles that cancel.

Small systems combine as lists of factors. The others combine in state space, which stays
accurate at any order.
"""

from functools import reduce

import numpy as np
import scipy
from nengo.exceptions import ValidationError

from spikedyn.signal.forms import conversion
from spikedyn.signal.forms.conversion import Form, is_proper, to_factored, to_state_space
from spikedyn.signal.forms.factors import (
    Factor,
    Factored,
    axis_point,
    cancel,
    expand,
    harmless,
    shared,
)
from spikedyn.signal.forms.minimal import minimal
from spikedyn.signal.forms.response import response
from spikedyn.signal.forms.statespace import ROUNDING, StateSpace, series, state_space
from spikedyn.utils.checks import warn


def _small(*operands: Form) -> bool:
    return all(isinstance(f, Factored) or (len(f.A) <= 2 and f.D.size == 1) for f in operands)


def _in_range(gain: float) -> bool:
    return 1e-250 < abs(gain) < 1e250


def _clean(total: np.ndarray, size: np.ndarray) -> np.ndarray:
    """Set to zero each element of a sum that is mere rounding error in terms of that `size`."""
    return np.where(abs(total) > ROUNDING * size, total, 0.0)


def _sum(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    return _clean(x + y, abs(x) + abs(y))


def scale(form: Form, gain: float) -> Form:
    """The system with its output scaled, and its state as it was."""
    if isinstance(form, StateSpace):
        return state_space(form.A, form.B, gain * form.C, gain * form.D)
    if not np.isfinite(gain):
        raise ValidationError(f"must be finite, got {gain!r}", attr="other")
    if not gain:
        return Factored(0.0, min(form.power, 0), (), form.den)
    return form._replace(gain=gain * form.gain)


def add(a: Form, b: Form, analog: bool) -> Form:
    """The sum of two systems that share their input."""
    proper = is_proper(a) and is_proper(b)
    if _small(a, b) or not proper:
        f, g = to_factored(a), to_factored(b)
        (num, f_num, g_num), (den, f_den, g_den) = shared(f.num, g.num), shared(f.den, g.den)
        if harmless(f_den + g_den, analog):
            low = min(f.power, g.power)
            x = f.gain * expand(f_num + g_den, f.power - low)
            y = g.gain * expand(g_num + f_den, g.power - low)
            top = conversion.transfer(_clean(np.polyadd(x, y), np.polyadd(abs(x), abs(y))), 1)
            total = Factored(top.gain, top.power + low, top.num + num, den + f_den + g_den)
            return cancel(total, analog)
        if not proper:  # add poles to make both terms proper, then divide them out of the sum
            rate = abs(conversion.poles(f._replace(den=f.den + g.den))).max() if analog else 0.0
            lent = power(conversion.transfer(1, [1, rate]), max(f.excess, g.excess), analog)
            lagged = add(multiply(a, lent, analog), multiply(b, lent, analog), analog)
            return divide(lagged, lent, analog)
    a, b = to_state_space(a, analog), to_state_space(b, analog)
    if a.D.shape != b.D.shape:
        raise ValidationError(f"cannot add shapes {a.D.shape} and {b.D.shape}", attr="other")
    D = _sum(a.D, b.D)
    if not (len(a.A) and len(b.A)):
        return (a if len(a.A) else b)._replace(D=D)
    if np.array_equal(a.A, b.A) and np.array_equal(a.B, b.B):
        return minimal(StateSpace(a.A, a.B, _sum(a.C, b.C), D), analog)
    if np.array_equal(a.A, b.A) and np.array_equal(a.C, b.C):
        return minimal(StateSpace(a.A, _sum(a.B, b.B), a.C, D), analog)
    A = scipy.linalg.block_diag(a.A, b.A)
    return minimal(StateSpace(A, np.vstack([a.B, b.B]), np.hstack([a.C, b.C]), D), analog)


def multiply(a: Form, b: Form, analog: bool) -> Form:
    """The product of two systems, which is `b` followed by `a`."""
    # A gain or a pure delay cancels no pole, and a long delay would make `minimal` slow.
    plain = any(
        isinstance(f, Factored) and not (f.num or f.den or analog * f.power) for f in (a, b)
    )
    if not _small(a, b):
        a, b = _share_zeros(*_share_zeros(a, b)[::-1])[::-1]
    proper = is_proper(a) and is_proper(b)
    if _small(a, b) or not proper:
        f, g = to_factored(a), to_factored(b)
        if _in_range(f.gain * g.gain) or not (proper and f.gain and g.gain):
            product = Factored(f.gain * g.gain, f.power + g.power, f.num + g.num, f.den + g.den)
            return cancel(product, analog)
    model = series(to_state_space(a, analog), to_state_space(b, analog))
    return model if plain else minimal(model, analog)


def _share_zeros(a: Form, b: Form) -> tuple[Form, Form]:
    """Move zeros from an improper `a` to a model `b`, for as long as that stays proper."""
    while isinstance(a, Factored) and isinstance(b, StateSpace) and a.excess > 0:
        factor = (1.0, 0.0) if a.power > 0 else a.num[0]
        if (moved := _with_zeros(b, factor)) is None:
            break
        a = a._replace(power=a.power - 1) if a.power > 0 else a._replace(num=a.num[1:])
        b = moved
    return a, b


def _with_zeros(model: StateSpace, factor: Factor) -> StateSpace | None:
    A, B, C, D = model
    for c in factor[1:]:  # Horner's rule: without passthrough, s y = C A x + C B u
        if D.any():
            return None
        C, D = C @ A + c * model.C, _clean(C @ B, len(A) * abs(C) @ abs(B))
    return StateSpace(A, B, C, D)


def _invertible(form: Form) -> bool:
    return isinstance(form, StateSpace) and {np.linalg.matrix_rank(form.D)} == set(form.D.shape)


def _quotient(C: np.ndarray, D: np.ndarray, b: StateSpace) -> StateSpace:
    """``(A, B, C, D) / b``, where A and B are `b`'s. Their poles cancel, and never appear."""
    inverse = np.linalg.inv(b.D)
    return StateSpace(b.A - b.B @ inverse @ b.C, b.B @ inverse, C - D @ inverse @ b.C, D @ inverse)


def invert(form: Form, analog: bool) -> Form:
    """The system that undoes this one."""
    if isinstance(form, StateSpace) and _invertible(form):
        return _quotient(0 * form.C, np.eye(len(form.D)), form)
    gain, power, num, den = factored = to_factored(form)
    if not gain:
        raise ValidationError("must not be zero", attr="den")
    if not _small(form):  # the zeros of a steep filter can be lost in its matrices' rounding
        poles = conversion.poles(factored)
        points = np.array([axis_point(pole, analog) for pole in poles[:: 1 + len(poles) // 8]])
        error = abs(response(factored, points, analog) / response(form, points, analog) - 1).max()
        if error > 1e-6:
            warn(
                f"the divisor's zeros are ill-conditioned, so its inverse is off by {error:.1g}; "
                "give it as zeros and poles, or divide before discretising"
            )
    return Factored(1 / gain, -power, den, num)


def divide(a: Form, b: Form, analog: bool) -> Form:
    """The quotient of two systems, which is the inverse of `b` followed by `a`."""
    if isinstance(b, StateSpace) and not _small(a, b) and is_proper(a) and _invertible(b):
        model = to_state_space(a, analog)
        if np.array_equal(model.A, b.A) and np.array_equal(model.B, b.B):
            return minimal(_quotient(model.C, model.D, b), analog)
    return multiply(a, invert(b, analog), analog)


def power(form: Form, exponent: int, analog: bool) -> Form:
    """The system in series with itself, `exponent` times in all."""
    form, n = (form, exponent) if exponent >= 0 else (invert(form, analog), -exponent)
    if not n:
        return Factored(1.0)
    if _small(form):
        f = to_factored(form)
        with np.errstate(all="ignore"):
            gain = float(np.float64(f.gain) ** n)
        if _in_range(gain):
            return Factored(gain, f.power * n, f.num * n, f.den * n)
    return reduce(series, [to_state_space(form, analog)] * n)

"""Conversions between factored transfer functions, state-space models and roots."""

from typing import Any, NamedTuple

import numpy as np
import scipy
from nengo.exceptions import ValidationError

from spikedyn.signal.forms import factors
from spikedyn.signal.forms.cascade import cascade
from spikedyn.signal.forms.factors import Factored, Factors
from spikedyn.signal.forms.statespace import (
    StateSpace,
    companion,
    even_scales,
    frozen,
    has_pole,
    state_space,
)

Form = Factored | StateSpace


class Roots(NamedTuple):
    """The zeros, the poles, and the numerator's leading coefficient."""

    zeros: np.ndarray
    poles: np.ndarray
    gain: float


def _assemble(gain: float, num: Factors, den: Factors, zeros: int, poles: int) -> Factored:
    """A transfer function with `zeros` and `poles` further roots at 0. None is cancelled."""
    both = ((1.0, 0.0),) * min(zeros, poles)
    if not gain:
        return Factored(0.0, -poles, (), den)
    return Factored(gain, zeros - poles, num + both, den + both)


def _monic(name: str, coefficients: Any) -> tuple[float, Factors, int]:
    """The leading coefficient, the roots other than 0 as one factor, and the count at 0."""
    c = frozen(name, coefficients, 1)
    (used,) = c.nonzero()
    if not len(used):
        return 0.0, (), 0
    factor = tuple((c[used[0] : used[-1] + 1] / c[used[0]]).tolist())
    return float(c[used[0]]), (factor,) if len(factor) > 1 else (), len(c) - 1 - int(used[-1])


def transfer(num: Any, den: Any) -> Factored:
    """The ratio of two polynomials, in falling powers."""
    (a, top, zeros), (b, bottom, poles) = _monic("num", num), _monic("den", den)
    if not b:
        raise ValidationError("must not be zero", attr="den")
    return _assemble(a / b, top, bottom, zeros, poles)


def from_roots(zeros: np.ndarray, poles: np.ndarray, gain: float) -> Factored:
    """A function whose complex roots come in conjugate pairs."""
    at_origin = (int(np.sum(part == 0)) for part in (zeros, poles))
    return _assemble(gain, factors.of_roots(zeros), factors.of_roots(poles), *at_origin)


def order(form: Form) -> int:
    """The number of state variables."""
    return form.order if isinstance(form, Factored) else len(form.A)


def is_proper(form: Form) -> bool:
    """Whether the output depends on no future input."""
    return isinstance(form, StateSpace) or form.excess <= 0


def expands_safely(form: Factored, analog: bool) -> bool:
    """Whether the coefficients describe it as well as its factors do."""
    return factors.harmless(form.den, analog) and factors.harmless(form.num, analog)


def to_state_space(form: Form, analog: bool) -> StateSpace:
    """A state-space model: the controllable canonical form if it is accurate, or a cascade."""
    if isinstance(form, StateSpace):
        return form
    if not is_proper(form):
        raise ValidationError(
            "is not causal (its numerator has the higher order), so it has no state-space form "
            "and cannot filter",
            attr="sys",
        )
    safe = expands_safely(form, analog)
    return state_space(*(companion(*coefficients(form)) if safe else cascade(form, analog)))


def poles(form: Form, analog: bool = True) -> np.ndarray:
    """The roots of the denominator."""
    if isinstance(form, Factored):
        return factors.all_roots(form.den, -form.power)
    values, rest = np.linalg.eigvals(form.A), float(not analog)
    gaps = abs(values - rest)
    if gaps.min(initial=1) < 1e-13 * abs(values).max(initial=0) and has_pole(form.A, rest):
        values[gaps.argmin()] = rest  # an integrator, which rounding must not make stable
    return values


def decays(poles: np.ndarray, analog: bool) -> bool:
    """Whether all of these poles are stable."""
    return bool(np.all(poles.real < 0 if analog else abs(poles) < 1))


def zeros_and_gain(form: Form) -> tuple[np.ndarray, float]:
    """The zeros and the leading coefficient of the numerator."""
    if isinstance(form, Factored):
        return factors.all_roots(form.num, form.power), form.gain
    A, B, C, D = form
    if D.shape != (1, 1):
        raise ValidationError(
            f"must have one input and one output, has shape {D.shape}", attr="sys"
        )
    # The gain is the first of D, CB, CAB, ... that is more than rounding error.
    gain, count, column, bound = D.item(), len(A), B, abs(B)
    while not gain and count:
        markov = (C @ column).item()
        gain = markov if abs(markov) > 1e-10 * (abs(C) @ bound).item() else 0.0
        count, column, bound = count - 1, A @ column, abs(A) @ bound
    if not count:
        return np.zeros(0), gain
    pencil = np.block([[A, B], [C, D]])
    scales = even_scales(pencil)
    values = scipy.linalg.eigvals(pencil / scales[:, None] * scales, np.diag([1.0] * len(A) + [0]))
    zeros = values[np.argsort(abs(values))[:count]]
    return zeros if zeros.imag.any() else zeros.real, gain


def to_factored(form: Form) -> Factored:
    """The transfer function, by way of its zeros and poles."""
    if isinstance(form, Factored):
        return form
    zeros, gain = zeros_and_gain(form)
    return from_roots(zeros, poles(form), gain)


def coefficients(form: Form) -> tuple[np.ndarray, np.ndarray]:
    """The numerator and the monic denominator. They lose accuracy quickly as the order grows."""
    gain, power, num, den = to_factored(form)
    return gain * factors.expand(num, power), factors.expand(den, -power)


def canonical(form: Form) -> StateSpace:
    """The controllable canonical form of a proper system with one input."""
    if isinstance(form, Factored):
        return companion(*coefficients(form)) if is_proper(form) else to_state_space(form, True)
    A, B, C, D = form
    if B.shape[1] != 1:
        raise ValidationError(
            "has a controllable form only with one input, and an observable one only with one "
            "output",
            attr="sys",
        )
    rows = [
        companion(*coefficients(StateSpace(A, B, c[None], d[None])))
        for c, d in zip(C, D, strict=True)
    ]
    return StateSpace(rows[0].A, rows[0].B, np.vstack([row.C for row in rows]), D)


def split_delay(form: Form) -> tuple[int, Form]:
    """A discrete system as a number of whole steps, and a remainder that is strictly proper."""
    if isinstance(form, StateSpace):
        return 0, form
    steps = max(min(-form.power, -form.excess - 1), 0)
    return steps, form._replace(power=form.power + steps)

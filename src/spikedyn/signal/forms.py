"""The forms in which a linear system is written, and the conversions between them."""

from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import scipy.linalg
from nengo.exceptions import ValidationError
from nengo.synapses import LinearFilter


class Transfer(NamedTuple):
    """Coefficients in falling powers, without leading zeros; `den` starts with 1."""

    num: np.ndarray
    den: np.ndarray


class StateSpace(NamedTuple):
    """Two-dimensional matrices of matching shapes."""

    A: np.ndarray
    B: np.ndarray
    C: np.ndarray
    D: np.ndarray


Form = Transfer | StateSpace


def _frozen(name: str, value: Any, ndmin: int) -> np.ndarray:
    array = np.real_if_close(np.array(value, ndmin=ndmin), tol=1e6)
    if array.dtype.kind not in "biuf" or array.ndim != ndmin or not np.isfinite(array).all():
        raise ValidationError(f"must be a {ndmin}-D array of finite real numbers", attr=name)
    array = np.array(array, dtype=float, order="C")
    array.setflags(write=False)
    return array


def transfer(num: Any, den: Any) -> Transfer:
    """A checked, normalised transfer function."""
    num = np.trim_zeros(_frozen("num", num, 1), "f")
    den = np.trim_zeros(_frozen("den", den, 1), "f")
    if not len(den):
        raise ValidationError("must not be zero", attr="den")
    return Transfer(
        _frozen("num", num / den[0] if len(num) else 0, 1), _frozen("den", den / den[0], 1)
    )


def state_space(A: Any, B: Any, C: Any, D: Any) -> StateSpace:
    """A checked state-space model. A flat `B` is a column, and a scalar `D` fills its matrix."""
    A, C = _frozen("A", A, 2), _frozen("C", C, 2)
    B = _frozen("B", np.reshape(B, (-1, 1)) if np.ndim(B) == 1 and len(A) > 1 else B, 2)
    if not A.shape[0] == A.shape[1] == B.shape[0] == C.shape[1]:
        raise ValidationError(
            f"shapes of A {A.shape}, B {B.shape} and C {C.shape} disagree", attr="sys"
        )
    shape = (len(C), B.shape[1])
    if np.size(D) not in (1, shape[0] * shape[1]):
        raise ValidationError(f"must have shape {shape}, got {np.shape(D)}", attr="D")
    return StateSpace(A, B, C, _frozen("D", np.resize(D, shape), 2))


def parse(sys: Any) -> Form:
    """The form of a gain, a Nengo filter, or a tuple of 2, 3 or 4 parts."""
    if isinstance(sys, Real):
        return transfer(sys, 1)
    if isinstance(sys, LinearFilter):
        return transfer(sys.num, sys.den)
    match sys:
        case (num, den):
            return transfer(num, den)
        case (zeros, poles, gain):
            return transfer(gain * np.poly(np.ravel(zeros)), np.poly(np.ravel(poles)))
        case (A, B, C, D):
            return state_space(A, B, C, D)
    raise ValidationError(
        "must be a number, a linear filter, (num, den), (zeros, poles, gain) or (A, B, C, D), "
        f"got {sys!r}",
        attr="sys",
    )


def is_proper(form: Form) -> bool:
    """Whether the output depends on no future input."""
    return isinstance(form, StateSpace) or len(form.num) <= len(form.den)


def to_state_space(form: Form) -> StateSpace:
    """The model itself, or a transfer function's controllable canonical form."""
    if isinstance(form, StateSpace):
        return form
    if not is_proper(form):
        raise ValidationError(
            "is not causal (its numerator has the higher order), so it has no state-space form "
            "and cannot filter",
            attr="sys",
        )
    order = len(form.den) - 1
    num = np.pad(form.num, (order + 1 - len(form.num), 0))
    A = np.eye(order, k=-1)
    A[:1] = -form.den[1:]
    return state_space(A, np.eye(order, 1), [num[1:] - num[0] * form.den[1:]], num[0])


def zeros_and_gain(form: Form) -> tuple[np.ndarray, float]:
    """The zeros and the leading coefficient of the numerator."""
    if isinstance(form, Transfer):
        return np.roots(form.num), float(form.num[0])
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
    pencil = scipy.linalg.matrix_balance(np.block([[A, B], [C, D]]), permute=False)[0]
    values = scipy.linalg.eigvals(pencil, np.diag([1.0] * len(A) + [0.0]))
    return np.real_if_close(values[np.argsort(abs(values))[:count]]), gain


def to_transfer(form: Form) -> Transfer:
    """The transfer function. Its coefficients lose accuracy quickly as the order grows."""
    if isinstance(form, Transfer):
        return form
    zeros, gain = zeros_and_gain(form)
    return transfer(gain * np.poly(zeros).real, np.poly(np.linalg.eigvals(form.A)).real)


def split_delay(form: Form) -> tuple[int, Form]:
    """A discrete system as a number of whole steps, and a remainder that is strictly proper."""
    if isinstance(form, StateSpace):
        return 0, form
    steps = min(
        len(form.den) - len(np.trim_zeros(form.den, "b")), len(form.den) - len(form.num) - 1
    )
    return (steps, Transfer(form.num, form.den[:-steps])) if steps > 0 else (0, form)


def response(form: Form, points: np.ndarray) -> np.ndarray:
    """The transfer matrix at complex points, with shape ``points.shape + (outputs, inputs)``."""
    if isinstance(form, Transfer):
        return np.asarray(np.polyval(form.num, points) / np.polyval(form.den, points))[
            ..., None, None
        ]
    A, B, C, D = form
    values = np.empty((*points.shape, *D.shape), dtype=np.result_type(points, float))
    for index, point in np.ndenumerate(points):
        try:
            values[index] = C @ np.linalg.solve(point * np.eye(len(A)) - A, B) + D  # Eq. 5.2
        except np.linalg.LinAlgError:  # a pole
            values[index] = np.inf
    return values

"""State-space models, and the operations on them that need no other form."""

from typing import Any, NamedTuple

import numpy as np
import scipy
from nengo.exceptions import ValidationError

ROUNDING = 2e-15
"""The relative error that a few operations on floats leave."""


class StateSpace(NamedTuple):
    """Two-dimensional matrices of matching shapes."""

    A: np.ndarray
    B: np.ndarray
    C: np.ndarray
    D: np.ndarray


def frozen(name: str, value: Any, ndmin: int) -> np.ndarray:
    """A read-only copy, in floats, of an array of finite real numbers."""
    array = np.array(value, ndmin=ndmin)
    if array.dtype.kind == "c":
        array = np.real_if_close(array, tol=1e6)
    if array.dtype.kind not in "biuf" or array.ndim != ndmin or not np.isfinite(array).all():
        raise ValidationError(f"must be a {ndmin}-D array of finite real numbers", attr=name)
    array = np.ascontiguousarray(array, dtype=float)
    array.setflags(write=False)
    return array


def state_space(A: Any, B: Any, C: Any, D: Any) -> StateSpace:
    """A checked state-space model. A flat `B` is a column, and a scalar `D` fills its matrix."""
    A, C = frozen("A", A, 2), frozen("C", C, 2)
    B = frozen("B", np.reshape(B, (-1, 1)) if np.ndim(B) == 1 and len(A) > 1 else B, 2)
    if not A.shape[0] == A.shape[1] == B.shape[0] == C.shape[1]:
        raise ValidationError(
            f"shapes of A {A.shape}, B {B.shape} and C {C.shape} disagree: A is square, B has a "
            "row and C a column for each state variable; is one transposed?",
            attr="sys",
        )
    shape, D = (len(C), B.shape[1]), np.asarray(D)
    flat = D.shape == (max(shape),) and min(shape) == 1
    if not (D.shape == shape or D.size == 1 or flat):
        raise ValidationError(
            f"must have a row per output and a column per input, {shape}, got {D.shape}", attr="D"
        )
    return StateSpace(A, B, C, frozen("D", np.full(shape, D.reshape(shape) if flat else D), 2))


def dual(model: StateSpace) -> StateSpace:
    """The transposed system: what was observable is controllable."""
    return StateSpace(model.A.T, model.C.T, model.B.T, model.D.T)


def rescaled(model: StateSpace, scales: np.ndarray) -> StateSpace:
    """The model with its state divided by `scales`."""
    A, B, C, D = model
    return StateSpace(A / scales[:, None] * scales, B / scales[:, None], C * scales, D)


def even_scales(A: np.ndarray) -> np.ndarray:
    """Powers of two that give each state variable's row and column of `A` a like size."""
    if len(A) < 2:
        return np.ones(len(A))
    return scipy.linalg.lapack.dgebal(A, scale=True)[3]


def has_pole(A: np.ndarray, point: complex) -> bool:
    """Whether `point` is an eigenvalue, to within the rounding of each entry (Bauer 1966).

    Unlike a condition number, this does not take a stiff system's slow pole for one at 0.
    """
    try:
        sensitivity = np.linalg.eigvals(abs(np.linalg.inv(point * np.eye(len(A)) - A)) @ abs(A))
    except np.linalg.LinAlgError:
        return True
    return bool(abs(sensitivity).max(initial=0) * ROUNDING * len(A) > 1)


def series(a: StateSpace, b: StateSpace) -> StateSpace:
    """`b` followed by `a`. The state matrix is block triangular, so their poles stay exact."""
    if a.D.shape[1] != b.D.shape[0]:
        raise ValidationError(f"cannot multiply shapes {a.D.shape} and {b.D.shape}", attr="other")
    A = np.block([[a.A, a.B @ b.C], [np.zeros((len(b.A), len(a.A))), b.A]])
    return StateSpace(A, np.vstack([a.B @ b.D, b.B]), np.hstack([a.C, a.D @ b.C]), a.D @ b.D)


def companion(num: np.ndarray, den: np.ndarray) -> StateSpace:
    """The controllable canonical form of a proper ratio, whose `den` starts with 1."""
    order = len(den) - 1
    num = np.concatenate([np.zeros(order + 1 - len(num)), num])
    A = np.eye(order, k=-1)
    A[:1] = -den[1:]
    return StateSpace(A, np.eye(order, 1), (num[1:] - num[0] * den[1:])[None], num[:1, None])

"""Gramians, Hankel singular values and balancing (Laub et al. 1987)."""

from typing import Any

import numpy as np
import scipy
from nengo.exceptions import ValidationError

from spikedyn.signal.forms.statespace import even_scales
from spikedyn.signal.system import LinearSystem


def stable(sys: Any) -> LinearSystem:
    """`sys` as a `LinearSystem`, provided that its state decays."""
    sys = LinearSystem(sys)
    if not sys.is_stable:
        raise ValidationError(
            "must be stable for its state to have a bound; realize it with Identity() instead",
            attr="sys",
        )
    return sys


def conditioned(sys: Any) -> tuple[LinearSystem, np.ndarray, np.ndarray]:
    """A stable system in well-conditioned coordinates, and the `T` and `Tinv` that lead there."""
    sys = stable(sys)
    if sys._twin:
        return sys._like(sys._twin.model), sys._twin.Tinv, sys._twin.T
    scales = even_scales(sys.A - (not sys.analog) * np.eye(len(sys)))
    T, Tinv = np.diag(scales), np.diag(1 / scales)
    return sys._transform(T, Tinv), T, Tinv


def _lyapunov(A: np.ndarray, B: np.ndarray, analog: bool) -> np.ndarray:
    if analog:
        return scipy.linalg.solve_continuous_lyapunov(A, -B @ B.T)
    return scipy.linalg.solve_discrete_lyapunov(A, B @ B.T)


def control_gram(sys: Any) -> np.ndarray:
    """The controllability Gramian: the state's covariance under unit white noise."""
    sys, T, _ = conditioned(sys)
    return T @ _lyapunov(sys.A, sys.B, sys.analog) @ T.T


def observe_gram(sys: Any) -> np.ndarray:
    """The observability Gramian: the output energy that each initial state leaves."""
    sys, _, Tinv = conditioned(sys)
    return Tinv.T @ _lyapunov(sys.A.T, sys.C.T, sys.analog) @ Tinv


def _factors(sys: LinearSystem) -> list[np.ndarray]:
    """Square roots of both Gramians, by eigenvalues: Cholesky fails if one is nearly singular."""
    roots = []
    for A, B in ((sys.A, sys.B), (sys.A.T, sys.C.T)):
        values, vectors = np.linalg.eigh(_lyapunov(A, B, sys.analog))
        roots.append(vectors * np.sqrt(values.clip(0)))
    return roots


def hsvd(sys: Any) -> np.ndarray:
    """The Hankel singular values, largest first."""
    control, observe = _factors(conditioned(sys)[0])
    return scipy.linalg.svdvals(observe.T @ control)


def balancing(
    sys: LinearSystem, truncate: bool = False
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """`balanced_transformation`, for a system that is `conditioned` already.

    With `truncate`, states that have no effect are left out rather than refused.
    """
    control, observe = _factors(sys)
    U, values, Vt = np.linalg.svd(observe.T @ control)
    useful = values > 1e-12 * values.max(initial=0)
    U, values, Vt = U[:, useful], values[useful], Vt[useful]
    if not (truncate or useful.all()):
        raise ValidationError(
            "has a state that the input or the output never reaches, so cannot be balanced; "
            "reduce it with balred",
            attr="sys",
        )
    T, Tinv = control @ Vt.T / np.sqrt(values), (observe @ U / np.sqrt(values)).T
    signs = np.where(Tinv @ sys.B[:, 0] < 0, -1, 1)  # the SVD's own vary with the LAPACK build
    return T * signs, signs[:, None] * Tinv, values


def balanced_transformation(sys: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """`T` and `Tinv` that make both Gramians ``diag(S)``, and the Hankel singular values `S`.

    Signs are chosen so that the balanced `B` is not negative.
    """
    sys, before, before_inverse = conditioned(sys)
    T, Tinv, values = balancing(sys)
    return before @ T, Tinv @ before_inverse, values

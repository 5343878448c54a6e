"""Model reduction: approximating a system by one of lower order."""

from typing import Any

import numpy as np
from nengo.exceptions import ValidationError
from numpy.typing import ArrayLike

from spikedyn.signal.forms import conversion
from spikedyn.signal.forms.statespace import StateSpace
from spikedyn.signal.gramians import balancing, conditioned
from spikedyn.signal.realizers import balance
from spikedyn.signal.system import LinearSystem
from spikedyn.utils.checks import integer, positive, warn

__all__ = ["balance", "balred", "modred", "pole_zero_cancel"]


def pole_zero_cancel(sys: Any, tol: float = 1e-8) -> LinearSystem:
    """Remove each zero that lies within `tol` of a pole, and that pole.

    Examples
    --------
    >>> len(pole_zero_cancel(([-1.001], [-1, -2], 3), tol=0.01))
    1
    """
    sys, tol = LinearSystem(sys), positive("tol", tol, or_zero=True)
    zeros, poles = list(sys.zeros), list(sys.poles)
    while zeros and poles:
        gaps = abs(np.subtract.outer(zeros, poles))
        if gaps.min() > tol:
            break
        i, j = np.unravel_index(gaps.argmin(), gaps.shape)
        del zeros[i], poles[j]
    if len(poles) == len(sys):
        return sys
    return sys._like(conversion.from_roots(_real_system(zeros), _real_system(poles), sys.gain))


def _real_system(roots: list[complex]) -> np.ndarray:
    """Make real each root whose conjugate was cancelled. It was real to within the tolerance."""
    values = np.array(roots, dtype=complex)
    for root in values[values.imag != 0]:
        same, mirrored = (np.isclose(values, r, 1e-13, 0) for r in (root, root.conjugate()))
        if same.sum() > mirrored.sum():
            values[same.argmax()] = root.real
    return values


def modred(sys: Any, keep_states: ArrayLike, method: str = "del") -> LinearSystem:
    """Keep some of the state variables.

    Parameters
    ----------
    sys : LinearSystem or what it accepts
    keep_states : array_like
        The indices of the state variables to keep. They stay in the order that `sys` has.
    method : {'del', 'dc'}, optional
        Delete the others, or hold them at their steady state, which keeps the DC gain and
        usually adds a passthrough.
    """
    sys, indices = LinearSystem(sys), np.atleast_1d(keep_states)
    if method not in ("del", "dc"):
        raise ValidationError(f"must be 'del' or 'dc', got {method!r}", attr="method")
    if indices.dtype.kind not in "iu" or np.any((indices < -len(sys)) | (indices >= len(sys))):
        raise ValidationError(
            f"must be indices of the {len(sys)} state variables, got {keep_states!r}",
            attr="keep_states",
        )
    keep = np.isin(np.arange(len(sys)), indices % len(sys))
    A, B, C, D = sys.ss
    whole = np.block([[A, B], [C, D]])
    rows, columns = (np.append(keep, np.ones(size, bool)) for size in D.shape)
    kept = whole[rows][:, columns]
    if method == "dc":  # a Schur complement
        settling = (not sys.analog) * np.eye(sum(~keep)) - A[~keep][:, ~keep]
        try:
            kept += whole[rows][:, ~columns] @ np.linalg.solve(settling, whole[~rows][:, columns])
        except np.linalg.LinAlgError:
            raise ValidationError(
                "leaves out states with no steady state of their own; balance the system first",
                attr="keep_states",
            ) from None
    n = keep.sum()
    return sys._like(StateSpace(kept[:n, :n], kept[:n, n:], kept[n:, :n], kept[n:, n:]))


def balred(sys: Any, order: int, method: str = "del") -> LinearSystem:
    """Balance a stable system, and keep its `order` most important state variables (Moore 1981).

    At any frequency the error is at most twice the sum of the Hankel singular values left out.
    Fewer states are kept if no more have any effect. `method` is as for `modred`.
    """
    sys, order = LinearSystem(sys), integer("order", order)
    if order >= len(sys):
        warn(f"order: the system's is {len(sys)} already, so {order} reduces nothing")
    sound = conditioned(sys)[0]
    T, Tinv, values = balancing(sound, truncate=True)
    return modred(sound._transform(T, Tinv), np.arange(min(order, len(values))), method)

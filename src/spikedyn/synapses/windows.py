"""Linear operations on a window of the past, as matrices on the Delay Network's state.

Each takes the state's `basis`: a function such as `RollingWindow.basis`, whose row for `t` reads
the input ``t * theta`` ago from the state.
"""

from collections.abc import Callable

import numpy as np
import scipy
from nengo.exceptions import ValidationError
from numpy.typing import ArrayLike

from spikedyn.synapses.delays import LegendreDelay, legendre_basis
from spikedyn.utils.checks import finite, integer, positive

Basis = Callable[[np.ndarray], np.ndarray]

_WINDOW = np.linspace(0, 1, 1000)  # the m points of Eq. 6.20


def _sampled(basis: Basis, t: np.ndarray) -> np.ndarray:
    rows = np.asarray(basis(t) if callable(basis) else None)
    if rows.ndim != 2 or len(rows) != len(t):
        raise ValidationError(
            "must be a function that gives a row for each time, such as RollingWindow.basis",
            attr="basis",
        )
    return finite("basis", rows)


def kernel_weights(basis: Basis, kernel: Callable[[float], ArrayLike], theta: float) -> np.ndarray:
    """The vector whose dot product with the state convolves the input with a kernel (Eq. 6.13).

    Parameters
    ----------
    basis : callable
        The state's basis functions, such as `RollingWindow.basis`.
    kernel : callable
        The weight of the input that many seconds ago, from 0 to `theta`. It may be complex. If
        it returns several weights, the result has a row for each.
    theta : float
        The window's length, in seconds.
    """
    theta = positive("theta", theta)

    def weighted(t: float) -> np.ndarray:
        weight = np.asarray(kernel(t * theta))
        if not np.isfinite(weight).all():
            raise ValidationError(f"is not finite at {t * theta:g} s", attr="kernel")
        return np.multiply.outer(weight, _sampled(basis, np.array([t]))[0])

    cuts = np.arange(1, 16) / 16
    return theta * scipy.integrate.quad_vec(weighted, 0, 1, points=cuts, limit=500)[0]


def zooming_matrix(basis: Basis, k: int, rcond: float = 1e-15) -> np.ndarray:
    """The matrix that stretches the oldest of `k` segments over the whole window (Eq. 6.19).

    Parameters
    ----------
    basis : callable
        The state's basis functions, such as `RollingWindow.basis`.
    k : int
        The number of equal segments.
    rcond : float, optional
        Ignore singular values of the basis below this share of the largest.
    """
    oldest = 1 - (1 - _WINDOW) / integer("k", k)
    inverse = np.linalg.pinv(_sampled(basis, _WINDOW), positive("rcond", rcond, or_zero=True))
    return inverse @ _sampled(basis, oldest)


def periodicity_matrix(basis: Basis, k: int) -> np.ndarray:
    """The matrix that averages the window's `k` segments, and zooms in on that mean (Eq. 6.18).

    In a balanced realization, the norm of its product with the state is nearly proportional to
    the k-periodicity of Eq. 6.16. The arguments are `zooming_matrix`'s.
    """
    zoom = zooming_matrix(basis, k)
    T = np.linalg.lstsq(legendre_basis(_WINDOW, len(zoom)), basis(_WINDOW))[0]
    A = LegendreDelay(1, len(zoom)).A
    return zoom @ np.linalg.solve(
        T, np.mean([scipy.linalg.expm(A * i / k) for i in range(k)], axis=0) @ T
    )

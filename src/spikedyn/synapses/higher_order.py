"""Exact mappings onto synapses of any order (Lemma 5.1.1 and Theorems 5.1.2 to 5.1.4)."""

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy
from nengo.exceptions import ValidationError
from numpy.typing import ArrayLike

from spikedyn.signal import LinearSystem
from spikedyn.signal.forms.statespace import StateSpace
from spikedyn.synapses.mapping import as_synapse, mapped_matrices, reciprocal_coefficients
from spikedyn.utils.checks import finite, integer, same_step

Point = list[np.ndarray]
"""The state, then the input and its derivatives or future values."""


def reciprocal_series(coefficients: ArrayLike, terms: int) -> np.ndarray:
    """The first `terms` coefficients of one over a power series, in rising powers (Lemma 5.1.1).

    If ``f = sum(c[i] * i-th derivative of g)``, the result gives g from the derivatives of f.
    """
    c = np.asarray(coefficients, dtype=float)
    if c.ndim != 1 or not c.size or not c[0] or not np.isfinite(c).all():
        raise ValidationError(
            "must be a flat array of finite numbers, the first not zero", attr="coefficients"
        )
    return scipy.signal.lfilter([1.0], c, np.eye(1, integer("terms", terms))[0])  # Eq. 5.15


def _coefficients(synapse: LinearSystem, order: int | None) -> np.ndarray:
    """The coefficients of ``1 / synapse`` in rising powers, up to `order` (Eq. 5.20)."""
    if order is None:
        if synapse.analog and synapse.order_num:
            raise ValidationError(
                "is needed for a synapse with zeros, whose series never ends", attr="order"
            )
        return reciprocal_coefficients(synapse)
    if not synapse.analog or not synapse.num[0]:
        raise ValidationError("needs an analog synapse with a non-zero DC gain", attr="order")
    terms = integer("order", order) + 1
    series = reciprocal_series(synapse.num.coeffs[::-1], terms)
    return np.convolve(synapse.den.coeffs[::-1], series)[:terms]


def map_linear(sys: Any, synapse: Any, order: int | None = None) -> LinearSystem:
    """Map a linear system exactly onto a synapse of any order (Theorem 5.1.2).

    Unlike `ss2sim`, the mapped system also takes the input's derivatives, which makes it exact.

    Parameters
    ----------
    sys : LinearSystem or what it accepts
        The desired dynamics.
    synapse : linear filter or float
        Analog if `sys` is, and otherwise discrete. A discrete numerator is replaced by its sum.
    order : int, optional
        Cut the series of ``1 / synapse`` after this power. An analog synapse with zeros needs it.

    Returns
    -------
    LinearSystem
        For a synapse of order k, its input is u and the first k - 1 derivatives of u, end to
        end. If discrete, it is u and the next k - 1 values of u.
    """
    sys, synapse = LinearSystem(sys), as_synapse(synapse)
    if sys.analog != synapse.analog:
        raise ValidationError(
            "must be analog if sys is, and otherwise discrete; use cont2discrete", attr="synapse"
        )
    A, inputs = mapped_matrices(sys, _coefficients(synapse, order))
    D = np.pad(sys.D, ((0, 0), (0, sys.size_in * (len(inputs) - 1))))
    same_step("The discrete synapse", synapse.dt, sys.dt)
    return sys._like(StateSpace(A, np.hstack(inputs), sys.C, D), dt=sys.dt or synapse.dt)


def map_nonlinear(
    f: Callable[..., ArrayLike], synapse: Any, order: int | None = None
) -> Callable[..., np.ndarray]:
    """The recurrent function that gives nonlinear dynamics on a synapse (Theorems 5.1.3, 5.1.4).

    Parameters
    ----------
    f : callable
        ``f(x)`` or ``f(x, u)``: the state's derivative if the synapse is analog, and the next
        state if it is discrete. Higher derivatives are central differences, so it must be smooth.
    synapse, order
        As for `map_linear`.

    Returns
    -------
    callable
        ``function(x)``, for a `nengo.Connection`; or ``function(x, u, *more)``, where `more` are
        the input's derivatives or next values. Those left out are taken to be zero or unchanged.
    """
    if not callable(f):
        raise ValidationError(f"must be a function, got {f!r}", attr="f")
    synapse = as_synapse(synapse)
    c = np.trim_zeros(_coefficients(synapse, order), "b")
    # A time that balances the differences' truncation and rounding, on the synapse's own scale.
    lowest = np.flatnonzero(c)[0]
    scale = abs(c[-1] / c[lowest]) ** (1 / max(len(c) - 1 - lowest, 1))
    h = scale * np.finfo(float).eps ** (1 / len(c))

    def advance(point: Point) -> Point:
        """The point's derivative, or the next point."""
        x, *u = point
        value = finite("f", f(x, *u[:1]), "check it at every state that is evaluated")
        if value.size != x.size:
            raise ValidationError(f"gives {value.size} values for a state of {x.size}", attr="f")
        return [value.reshape(x.shape), *u[1:], *(0 * v if synapse.analog else v for v in u[-1:])]

    def term(point: Point, i: int) -> np.ndarray:
        """The state's derivative of order i, or its value i steps on."""
        if i == 0:
            return point[0]
        moved = advance(point)
        if i == 1 or not synapse.analog:
            return term(moved, i - 1)
        ahead, behind = (
            term([p + t * v for p, v in zip(point, moved, strict=True)], i - 1) for t in (h, -h)
        )
        return (ahead - behind) / (2 * h)

    def function(x: ArrayLike, *u: ArrayLike) -> np.ndarray:
        point = [np.asarray(part, dtype=float) for part in (x, *u)]
        return np.sum([c_i * term(point, i) for i, c_i in enumerate(c)], axis=0)

    return function

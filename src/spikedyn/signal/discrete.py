"""Conversion between continuous and discrete time. Both keep the state's coordinates."""

from typing import Any

import numpy as np
import scipy
from nengo.exceptions import ValidationError

from spikedyn.signal.forms.statespace import StateSpace, state_space
from spikedyn.signal.stepping import discretize
from spikedyn.signal.system import LinearSystem
from spikedyn.utils.checks import positive, same_step

_ALPHAS = {"bilinear": 0.5, "tustin": 0.5, "euler": 0.0, "forward_diff": 0.0, "backward_diff": 1.0}


def _alpha(method: str, alpha: float | None) -> float | None:
    """The weight of the generalised bilinear transform; None for a zero-order hold."""
    if method == "gbt":
        if alpha is None or not 0 <= alpha <= 1:
            raise ValidationError(f"must lie in [0, 1] for 'gbt', got {alpha!r}", attr="alpha")
        return alpha
    if method != "zoh" and method not in _ALPHAS:
        raise ValidationError(
            f"must be zoh, gbt, {', '.join(_ALPHAS)}; got {method!r}", attr="method"
        )
    return _ALPHAS.get(method)


def cont2discrete(
    sys: Any, dt: float, method: str = "zoh", alpha: float | None = None
) -> LinearSystem:
    """Discretise an analog system. The result remembers `dt`, and warns if run at another.

    Parameters
    ----------
    sys : LinearSystem or what it accepts
    dt : float
        The time step.
    method : {'zoh', 'bilinear', 'euler', 'backward_diff', 'gbt', 'foh', 'impulse'}, optional
        The default is exact for an input that is constant within each step.
    alpha : float, optional
        The weight for 'gbt', from 0 (Euler) to 1 (backward difference).
    """
    sys, dt = LinearSystem(sys), positive("dt", dt)
    if method not in ("foh", "impulse"):  # SciPy's, which `discrete2cont` does not undo
        _alpha(method, alpha)
    if not sys.analog:
        raise ValidationError("is discrete already", attr="sys")
    twin = sys._twin
    if twin:
        twin = twin._replace(model=discretize(twin.model, dt, method, alpha))
    return sys._like(discretize(sys.ss, dt, method, alpha), twin, dt)


def discrete2cont(
    sys: Any, dt: float, method: str = "zoh", alpha: float | None = None
) -> LinearSystem:
    """The analog system that `cont2discrete` turns into `sys`, given the same arguments."""
    sys = LinearSystem(sys, getattr(sys, "analog", False))
    dt, weight = positive("dt", dt), _alpha(method, alpha)
    if sys.analog:
        raise ValidationError("is analog already", attr="sys")
    same_step("A discrete system", sys.dt, dt)
    model = _undo_hold(sys.ss, dt) if weight is None else _undo_bilinear(sys.ss, dt, weight)
    return LinearSystem(model)


def _undo_hold(model: StateSpace, dt: float) -> StateSpace:
    A, B, C, D = model
    poles = np.linalg.eigvals(A)
    if np.any((poles.imag == 0) & (poles.real <= 0)):
        raise ValidationError(
            "has a real pole at or below 0, which no zero-order hold gives", attr="sys"
        )
    order, inputs = B.shape
    held = np.vstack([np.hstack([A, B]), np.eye(inputs, order + inputs, k=order)])
    rates = scipy.linalg.logm(held).real / dt
    return state_space(rates[:order, :order], rates[:order, order:], C, D)


def _undo_bilinear(model: StateSpace, dt: float, alpha: float) -> StateSpace:
    A, B, C, D = model
    identity = np.eye(len(A))
    implicit = np.linalg.inv(alpha * A + (1 - alpha) * identity)  # I - alpha dt A, of the analog A
    output = C @ implicit
    return state_space(
        implicit @ (A - identity) / dt, implicit @ B / dt, output, D - alpha * output @ B
    )

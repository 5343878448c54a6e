"""Removing the states that the input cannot reach or the output cannot see.

The state's responses to sinusoids span the reachable subspace, and this module finds their rank.
The usual tools are less general: powers of A lose the rank at high order, and Gramians need a
stable system. A reduction is kept only if it leaves the frequency response as it was.
"""

import numpy as np
import scipy

from spikedyn.signal.forms import conversion
from spikedyn.signal.forms.conversion import decays
from spikedyn.signal.forms.statespace import StateSpace, dual, even_scales, rescaled

_HIGHEST_ORDER = 256  # the search takes O(order³) time, about a second here


def minimal(model: StateSpace, analog: bool) -> StateSpace:
    """The smallest model with this transfer function; `model` itself if none is smaller."""
    if not 0 < len(model.A) <= _HIGHEST_ORDER:
        return model
    # Taking I from a discrete A keeps the digits of its slow poles.
    A = model.A - (not analog) * np.eye(len(model.A))
    whole = rescaled(model._replace(A=A), even_scales(A))
    poles = conversion.poles(model, analog)
    points = _points(poles, analog)
    states = _states(whole, points)
    scales = _sizes(states)
    whole, states = rescaled(whole, scales), states / scales[:, None]
    expected = whole.C @ states
    noise = 1e-12 * abs(whole.C).sum(axis=1)[:, None] * abs(states).max(axis=0)
    if np.all(abs(expected) <= noise):
        return StateSpace(A[:0, :0], model.B[:0], model.C[:, :0], model.D)

    reached = _reachable(whole, states)
    seen = dual(_reachable(dual(reached), _states(dual(reached), points)))
    for part in (seen, reached):
        if len(part.A) < len(A) and np.all(
            abs(part.C @ _states(part, points) - expected) <= 1e-8 * abs(expected) + noise
        ):
            smaller = part._replace(A=part.A + (not analog) * np.eye(len(part.A)))
            if decays(np.linalg.eigvals(smaller.A), analog) or not decays(poles, analog):
                return smaller
    return model


def _points(poles: np.ndarray, analog: bool) -> np.ndarray:
    """Points beside the frequency axis that cover every mode. Discrete ones are given as z - 1."""
    rates = poles if analog else np.log(np.where(abs(poles) < 0.05, -1, poles).astype(complex))
    speeds = abs(rates)[abs(rates) > 1e-12 * abs(rates).max()] if rates.any() else np.ones(1)
    top = 10 * speeds.max() if analog else min(10 * speeds.max(), 3)
    evenly = np.linspace(0, speeds.max(), 2 * len(poles) + 1)[1:]
    omega = np.concatenate([speeds, evenly, np.geomspace(speeds.min() / 10, top, 40)])
    return omega * (1e-3 + 1j) if analog else np.expm1(omega * (1e-3 + 1j))


def _states(model: StateSpace, points: np.ndarray) -> np.ndarray:
    """``(point - A)^-1 B``: a column for each point and input."""
    T, Q = scipy.linalg.schur(model.A, output="complex")
    x, B = np.repeat(points, model.B.shape[1]), np.tile(model.B, len(points))
    states = np.zeros(B.shape, complex)
    for _ in range(2):  # the second pass corrects the first one's rounding
        Y = Q.conj().T @ (B - x * states + model.A @ states)
        for i in reversed(range(len(T))):
            Y[i] = (Y[i] + T[i, i + 1 :] @ Y[i + 1 :]) / (x - T[i, i])
        states += Q @ Y
    return states


def _unit(states: np.ndarray) -> np.ndarray:
    peaks = abs(states).max(axis=0)
    return states / np.where(peaks, peaks, 1)


def _sizes(states: np.ndarray) -> np.ndarray:
    """For each state variable, a power of two near its largest share of the state."""
    return 2.0 ** np.frexp(abs(_unit(states)).max(axis=1))[1]


def _reachable(model: StateSpace, states: np.ndarray) -> StateSpace:
    """The model on the span of `states`, if their rank shows as a clear gap."""
    for scales in (_sizes(states), np.ones(len(states))):  # scaling can also magnify mere rounding
        columns = _unit(states / scales[:, None])
        basis, values, _ = np.linalg.svd(np.hstack([columns.real, columns.imag]), False)
        values = np.maximum(values / (values[0] or 1), 1e-16)
        gaps = np.where(values[1:] < 1e-10, values[:-1] / values[1:], 0)
        if gaps.max(initial=0) > 1e3:
            V, (A, B, C, D) = basis[:, : gaps.argmax() + 1], rescaled(model, scales)
            return StateSpace(V.T @ A @ V, V.T @ B, C @ V, D)
    return model

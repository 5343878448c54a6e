"""Braindrop's synapse, and the mapping of dynamics onto synapses that all differ (5.1.3, 5.1.4)."""

from math import ceil

import numpy as np
import scipy
from nengo.exceptions import ValidationError
from numpy.typing import ArrayLike

from spikedyn.signal import LinearSystem
from spikedyn.utils.checks import finite, positive


def PulseDoubleExp(
    tau1: float, tau2: float, epsilon: float, gamma: float, dt: float = 0.001
) -> LinearSystem:
    """A pulse extender, followed by two lowpass filters (Eq. 5.37).

    The pulse has no rational transfer function, so the result is discrete. It is exact for an
    input that is held over each step, whether or not the pulse lasts a whole number of them.

    Parameters
    ----------
    tau1, tau2 : float
        The two time constants, in seconds.
    epsilon, gamma : float
        The pulse's width in seconds, and its height. Their product is the synapse's gain.
    dt : float, optional
        The simulator's time step.
    """
    fast, slow = sorted([positive("tau1", tau1), positive("tau2", tau2)])
    epsilon, gamma, dt = positive("epsilon", epsilon), positive("gamma", gamma), positive("dt", dt)
    t = dt * np.arange(ceil(epsilon / dt) + 3)
    step = gamma * (_ramp_response(t, fast, slow) - _ramp_response(t - epsilon, fast, slow))
    den = np.poly(np.exp([-dt / fast, -dt / slow]))
    # Once the pulse has passed, the response is a sum of the two modes, which `den` cancels.
    num = np.convolve(np.diff(step), den)[: len(t) - 1]
    return LinearSystem((num[None], np.pad(den, (0, len(t) - 3)), dt))


def _ramp_response(t: np.ndarray, fast: float, slow: float) -> np.ndarray:
    """The double exponential's response to a unit ramp, in a form that allows equal constants."""
    t = np.maximum(t, 0)
    mixed = fast / slow * t * np.exp(-t / slow) * scipy.special.exprel(t / slow - t / fast)
    return t + (fast + slow) * np.expm1(-t / slow) + mixed


def pulse_coefficients(
    tau1: ArrayLike, tau2: ArrayLike, epsilon: ArrayLike, gamma: ArrayLike
) -> np.ndarray:
    """The weights of x and its first two derivatives that drive `PulseDoubleExp` to x (Eq. 5.38).

    The arguments are `PulseDoubleExp`'s, and may be arrays. The last axis of the result holds the
    three weights.
    """
    named = {"tau1": tau1, "tau2": tau2, "epsilon": epsilon, "gamma": gamma}
    arrays = {name: np.asarray(value, dtype=float) for name, value in named.items()}
    for name, array in arrays.items():
        if not np.all(np.isfinite(array) & (array > 0)):
            raise ValidationError(f"must be finite and positive, got {named[name]!r}", attr=name)
    a, b, width, height = np.broadcast_arrays(*arrays.values())
    weights = [np.ones(a.shape), a + b + width / 2, a * b + width / 2 * (a + b) + width**2 / 12]
    return np.stack([weight / (width * height) for weight in weights], axis=-1)


def mismatch_transform(coefficients: ArrayLike, encoders: ArrayLike) -> np.ndarray:
    """The matrix that gives each neuron's own synapse the drive that it needs (Eq. 5.40).

    Parameters
    ----------
    coefficients : (n, k + 1) array_like
        For each neuron, the reciprocal of its synapse in rising powers of s (Eq. 5.39), such as
        ``[1, tau]`` for a lowpass, or a row of `pulse_coefficients`.
    encoders : (n, d) array_like

    Returns
    -------
    (n, (k + 1) d) ndarray
        Applied to x followed by its first k derivatives, and filtered by each neuron's synapse,
        it yields ``encoders @ x``.
    """
    c, e = finite("coefficients", coefficients), finite("encoders", encoders)
    if c.ndim != 2 or e.ndim != 2 or len(c) != len(e):
        raise ValidationError(
            f"must be a matrix with a row per encoder, got shapes {c.shape} and {e.shape}",
            attr="coefficients",
        )
    return (c[:, :, None] * e[:, None, :]).reshape(len(c), -1)

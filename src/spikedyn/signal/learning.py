"""The PES rule as a linear system, while its input is constant (Voelker, 2019, section 4.2.3)."""

from numbers import Real

import nengo
import numpy as np
from nengo.exceptions import ValidationError
from numpy.typing import ArrayLike

from spikedyn.signal.system import LinearSystem
from spikedyn.utils.checks import positive


def _mean_square(activities: ArrayLike) -> float:
    """The mean of the squared rates. Nengo divides its learning rate by the number of neurons."""
    rates = np.asarray(activities, dtype=float)
    if rates.ndim != 1:
        raise ValidationError(
            f"must hold one rate per neuron, got shape {rates.shape}", attr="activities"
        )
    if not (np.isfinite(rates).all() and rates.any()):
        raise ValidationError("must be finite, and not all zero", attr="activities")
    return float(np.mean(rates**2))


def pes_learning_rate(
    epsilon: float, activities: ArrayLike, t: float, dt: float = 0.001
) -> tuple[float, float]:
    """The learning rate at which unfiltered PES leaves a share `epsilon` of its error at time `t`.

    By Lemma 4.2.1, each step after the first multiplies the error by a constant, gamma.

    Parameters
    ----------
    epsilon : float
        The final error over the initial one, between 0 and 1.
    activities : array_like
        Each presynaptic neuron's firing rate.
    t : float
        The time allowed, which must exceed one step.
    dt : float, optional
        The time step.

    Returns
    -------
    learning_rate : float
        For `nengo.PES`.
    gamma : float
        The factor per step.
    """
    if positive("epsilon", epsilon) >= 1:
        raise ValidationError(f"must be below 1, got {epsilon!r}", attr="epsilon")
    if positive("t", t) <= positive("dt", dt):
        raise ValidationError(f"must exceed dt = {dt!r}, got {t!r}", attr="t")
    gamma = epsilon ** (dt / (t - dt))
    return (1 - gamma) / (dt * _mean_square(activities)), gamma


def pes_transfer_function(
    learning_rate: float, activities: ArrayLike, synapse: nengo.LinearFilter | float | None
) -> LinearSystem:
    """The system that takes PES's reference signal to its filtered error (Theorem 4.2.2).

    With a lowpass it is a bandpass filter, which rings if
    ``tau * learning_rate * mean(activities**2)`` exceeds 1/4.

    Parameters
    ----------
    learning_rate : float
        As given to `nengo.PES`.
    activities : array_like
        Each presynaptic neuron's firing rate.
    synapse : nengo.LinearFilter, float or None
        The continuous filter on the error. As in Nengo, a number is a lowpass's time constant.
    """
    gain = positive("learning_rate", learning_rate) * _mean_square(activities)
    if synapse is None or isinstance(synapse, Real):
        synapse = LinearSystem(([1], [positive("synapse", synapse or 0, or_zero=True), 1]))
    if not (isinstance(synapse, nengo.LinearFilter) and synapse.analog):
        raise ValidationError(
            f"must be a continuous linear filter, a time constant or None, got {synapse!r}",
            attr="synapse",
        )
    num, den = LinearSystem(synapse).tf
    s = np.poly1d([1, 0])
    return LinearSystem(((-s * num).coeffs, (s * den + gain * num).coeffs))  # Eq. 4.13

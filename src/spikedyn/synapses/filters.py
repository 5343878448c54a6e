"""Common filters, each a `LinearSystem`."""

import numpy as np

from spikedyn.signal import LinearSystem
from spikedyn.utils.checks import integer, positive


def Lowpass(tau: float) -> LinearSystem:
    """``1 / (tau s + 1)``: an exponential decay with time constant `tau`."""
    return LinearSystem(([1], [positive("tau", tau, or_zero=True), 1]))


def Alpha(tau: float) -> LinearSystem:
    """``1 / (tau s + 1)**2``: two equal lowpass filters in series."""
    return Lowpass(tau) ** 2


def DoubleExp(tau1: float, tau2: float) -> LinearSystem:
    """Two lowpass filters in series, for separate times of rise and fall."""
    return Lowpass(positive("tau1", tau1, or_zero=True)) * Lowpass(
        positive("tau2", tau2, or_zero=True)
    )


def Bandpass(freq: float, Q: float) -> LinearSystem:
    """``1 / (s**2 / w**2 + s / (w Q) + 1)``: a resonance of gain `Q` at ``w = 2 pi freq``."""
    w = 2 * np.pi * positive("freq", freq)
    return LinearSystem(([1], [1 / w**2, 1 / (w * positive("Q", Q)), 1]))


def Highpass(tau: float, order: int = 1) -> LinearSystem:
    """``(tau s / (tau s + 1))**order``."""
    return LinearSystem(([positive("tau", tau), 0], [tau, 1])) ** integer("order", order)


def DiscreteDelay(steps: int) -> LinearSystem:
    """``z**-steps``: a delay of whole steps, simulated at a cost that is independent of them.

    As a synapse, it delays by `steps`. `LinearSystem.filt` shifts by one step fewer.
    """
    return LinearSystem(([1], np.eye(1, integer("steps", steps, least=0) + 1)[0]), analog=False)


def BoxFilter(width: int, normalized: bool = True) -> LinearSystem:
    """The mean of the last `width` steps, or their sum if not `normalized`.

    The present step is one of them, in `LinearSystem.filt` and as a synapse. A synapse that closes
    a loop cannot see the present step, so there the filter is one step late, with a warning.
    """
    width = integer("width", width)
    return LinearSystem(
        (np.ones(width) / (width if normalized else 1), np.eye(1, width)[0]), analog=False
    )

"""Delay Networks in series (thesis 6.2.5)."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from spikedyn.synapses.delays import LegendreDelay
from spikedyn.utils.checks import finite, integer


def deep_delay_error(theta_times_freq: ArrayLike, order: int, depth: int) -> Any:
    """How far a chain of equal Delay Networks is from a pure delay, at a frequency (Eq. 6.21).

    Parameters
    ----------
    theta_times_freq : array_like
        The whole chain's delay in seconds times the input's frequency in hertz.
    order : int
        The number of state variables in each layer.
    depth : int
        The number of layers. One gives `pade_delay_error`.

    Returns
    -------
    complex or ndarray
        The chain's response minus the delay's, in the shape of `theta_times_freq`.
    """
    frequency = finite("theta_times_freq", theta_times_freq)
    layer = LegendreDelay(1 / integer("depth", depth), order)
    return layer.evaluate(frequency) ** depth - np.exp(-2j * np.pi * frequency)

"""The loops behind `spikedyn.neurons.isi_position` and `state_discrepancy`."""

import math

from spikedyn.engine.kernels.primitives import Floats, Integers, inlined, kernel, log_ratio


@kernel
def of_lif(n: int, y: Floats, J: Floats, voltage: Floats, refractory: Floats, p: Floats) -> None:
    dt, tau_rc, tau_ref = p[0], p[1], p[2]
    for i in range(n):
        j, left = J[i], refractory[i] - dt
        headroom = j - voltage[i]
        remaining = (0.0 if left < 0 else left) + tau_rc * log_ratio(headroom, j - 1)
        position = 1 - remaining / (tau_ref + tau_rc * log_ratio(j, j - 1))
        y[i] = position if (j > 1) & (headroom > 0) else math.nan


@inlined
def _bin(x: float, bins: int) -> int:
    """One of equal bins from 0 to 1, whose ends take what lies beyond. NaN goes one further."""
    scaled = x * bins
    scaled = 0.0 if scaled < 0 else scaled
    scaled = bins - 1.0 if scaled > bins - 1.0 else scaled
    return int(scaled if scaled < bins else float(bins))


@kernel
def count(n: int, x: Floats, bins: int, counts: Integers, room: Integers, size: int) -> None:
    """Add each value to its bin, through `room` for `size` integers so that binning vectorises."""
    for first in range(0, n, size):
        some = min(size, n - first)
        for i in range(some):
            room[i] = _bin(x[first + i], bins)
        for i in range(some):
            counts[room[i]] += 1


@kernel
def select(
    n: int, x: Floats, bins: int, wanted: Integers, room: Integers, size: int, kept: Floats
) -> None:
    """Keep the values of the bins at which `wanted` is 1. `kept` needs one place to spare."""
    total = 0
    for first in range(0, n, size):
        some = min(size, n - first)
        for i in range(some):
            room[i] = _bin(x[first + i], bins)
        for i in range(some):
            kept[total] = x[first + i]
            total += wanted[room[i]]

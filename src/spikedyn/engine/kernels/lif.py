"""The LIF neuron's step. `p` holds the constants that `lowering.neurons` lists."""

import math
from typing import Any

from spikedyn.compiled.vectors import bits, where
from spikedyn.engine.kernels.primitives import Floats, atanh_series, expm1_series, inlined, kernel
from spikedyn.engine.kernels.vectors import load, store
from spikedyn.engine.opcodes import LANES


@kernel
def _by_libm(first: int, last: int, arrays: Any, p: Floats) -> None:
    """For any step and any state."""
    y, J, voltage, refractory = arrays
    dt, tau_rc, tau_ref, floor, height, decay = p[0], p[1], p[2], p[3], p[4], p[5]
    for i in range(first, last):
        left, v, j = refractory[i] - dt, voltage[i], J[i]
        if left < dt:
            v -= (j - v) * (decay if left <= 0 else math.expm1((left - dt) / tau_rc))
        if v > 1:
            left = tau_ref + (dt + tau_rc * math.log1p((1 - v) / (j - 1)))
        y[i], refractory[i] = height if v > 1 else 0.0, left
        voltage[i] = 0.0 if v > 1 else floor if v < floor else v


@inlined
def _leak(i: int, n: int, arrays: Any, dt: float, rate: float) -> bool:
    """Integrate over the part of a short step that is not refractory, if all start below 1."""
    _, J, voltage, refractory = arrays
    left, v = load(refractory, i, n) - dt, load(voltage, i, n)
    if bits(v > 1.0):
        return False
    active = where(left <= 0.0, dt, dt - left)
    decay = expm1_series(rate * where(active <= 0.0, 0.0, active), 10)
    store(voltage, i, n, v - (load(J, i, n) - v) * decay)
    store(refractory, i, n, left)
    return True


@inlined
def _fire(i: int, n: int, arrays: Any, p: Any) -> None:
    y, J, voltage, refractory = arrays
    dt, tau_rc, tau_ref, floor, height = p
    left, v = load(refractory, i, n), load(voltage, i, n)
    spiked = v > 1.0
    # log((J - v) / (J - 1)): when the threshold was crossed, in units of tau_rc.
    crossing = 2.0 * atanh_series((1.0 - v) / (2.0 * load(J, i, n) - v - 1.0), 6)
    store(y, i, n, where(spiked, height, 0.0))
    store(voltage, i, n, where(spiked, 0.0, where(v < floor, floor, v)))
    store(refractory, i, n, where(spiked, tau_ref + (dt + tau_rc * crossing), left))


@inlined
def _uneventful(i: int, arrays: Any, dt: float, floor: float, decay: float) -> bool:
    """Take the step, unless a neuron of the vector fires in it or ends its refractory period."""
    y, J, voltage, refractory = arrays
    left, v = load(refractory, i, LANES) - dt, load(voltage, i, LANES)
    v = where(left <= 0.0, v - (load(J, i, LANES) - v) * decay, v)
    if bits(where(left < dt, left, 0.0) > 0.0) | bits(v > 1.0):
        return False
    store(y, i, LANES, 0.0)
    store(voltage, i, LANES, where(v < floor, floor, v))
    store(refractory, i, LANES, left)
    return True


@kernel
def lif(n: int, y: Floats, J: Floats, p: Floats, voltage: Floats, refractory: Floats) -> None:
    dt, tau_rc, floor, decay = p[0], p[1], p[3], p[5]
    arrays, held = (y, J, voltage, refractory), (dt, tau_rc, p[2], floor, p[4])
    i, whole, rate = 0, n - n % LANES, -1 / tau_rc
    if dt < 0.006 * tau_rc:  # so short a step that few vectors have an event
        while i < whole:
            if not _uneventful(i, arrays, dt, floor, decay):
                if not _leak(i, LANES, arrays, dt, rate):
                    break
                _fire(i, LANES, arrays, held)
            i += LANES
    if dt < 0.101 * tau_rc:  # two passes, since one would wait on its long chain of operations
        first = i
        while i < whole and _leak(i, LANES, arrays, dt, rate):
            i += LANES
        complete = i == whole < n and _leak(i, n % LANES, arrays, dt, rate)
        for k in range(first, i, LANES):
            _fire(k, LANES, arrays, held)
        if complete:
            _fire(i, n % LANES, arrays, held)
            return
    if i < n:
        _by_libm(i, n, arrays, p)

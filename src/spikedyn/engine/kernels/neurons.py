"""One step of each neuron model. `p` holds the constants that `lowering.neurons` lists."""

import math

import numpy as np

from spikedyn.engine.kernels.primitives import (
    Floats,
    Integers,
    atanh_series,
    exact_kernel,
    expm1,
    expm1_series,
    inlined,
    kernel,
    log1p,
    uniform,
)


@kernel
def _leak(n: int, J: Floats, p: Floats, voltage: Floats, refractory: Floats) -> int:
    """Integrate over the part of the step that is not refractory; say if the series will do."""
    dt, rate, above = p[0], -1 / p[1], 0
    short = dt * rate > -0.101
    for i in range(n):
        left, v = refractory[i] - dt, voltage[i]
        active = dt if left <= 0 else dt - left  # this way round, a NaN stays to be reported
        decay = rate * (0.0 if active <= 0 else active)
        voltage[i] = v - (J[i] - v) * (expm1_series(decay, 10) if short else math.expm1(decay))
        refractory[i] = left
        above += v > 1
    return short and not above


@inlined
def _fire(
    n: int, y: Floats, J: Floats, p: Floats, voltage: Floats, refractory: Floats, series: bool
) -> None:
    dt, tau_rc, tau_ref, floor, height = p[0], p[1], p[2], p[3], p[4]
    for i in range(n):
        v, j, left = voltage[i], J[i], refractory[i]
        spiked = v > 1
        # log((j - v) / (j - 1)): when the threshold was crossed, in units of tau_rc.
        if series:
            crossing = 2 * atanh_series((1 - v) / (2 * j - v - 1), 6)
        else:
            crossing = math.log1p((1 - v) / (j - 1)) if spiked else 0.0
        y[i] = height if spiked else 0.0
        voltage[i] = 0.0 if spiked else (floor if v < floor else v)
        refractory[i] = tau_ref + (dt + tau_rc * crossing) if spiked else left


@kernel
def lif(n: int, y: Floats, J: Floats, p: Floats, voltage: Floats, refractory: Floats) -> None:
    """Series leave the loops without a branch. They hold for a short step from below threshold."""
    if _leak(n, J, p, voltage, refractory):
        _fire(n, y, J, p, voltage, refractory, True)
    else:
        _fire(n, y, J, p, voltage, refractory, False)


@inlined
def steady_rate(J: float, tau_rc: float, tau_ref: float, amplitude: float) -> float:
    rate = amplitude / (tau_ref + tau_rc * log1p(1 / (J - 1)))
    return rate if J > 1 else 0.0


@kernel
def lif_rate(n: int, y: Floats, J: Floats, p: Floats) -> None:
    tau_rc, tau_ref, amplitude = p[0], p[1], p[2]
    for i in range(n):
        y[i] = steady_rate(J[i], tau_rc, tau_ref, amplitude)


@kernel
def adapt(n: int, adaptation: Floats, output: Floats, p: Floats) -> None:
    speed, increment = p[0], p[1]
    for i in range(n):
        adaptation[i] += speed * (increment * output[i] - adaptation[i])


@exact_kernel
def izhikevich(n: int, y: Floats, J: Floats, p: Floats, voltage: Floats, recovery: Floats) -> None:
    """Euler's method at 1 ms magnifies rounding, so the operations are in Nengo's order."""
    dt, speed, coupling, reset, jump = p[0], p[1], p[2], p[3], p[4]
    for i in range(n):
        v, u, j = voltage[i], recovery[i], -30.0 if J[i] < -30 else J[i]
        v += (0.04 * (v * v) + 5 * v + 140 - u + j) * 1000 * dt
        spiked = v >= 30
        v = reset if spiked else v
        u += speed * (coupling * v - u) * 1000 * dt
        y[i], voltage[i], recovery[i] = 1 / dt if spiked else 0.0, v, u + jump if spiked else u


@kernel
def sigmoid(n: int, y: Floats, J: Floats, height: float) -> None:
    for i in range(n):
        y[i] = height / (2 + expm1(-J[i]))


@kernel
def tanh(n: int, y: Floats, J: Floats, height: float) -> None:
    for i in range(n):
        grown = expm1(2 * J[i])
        y[i] = height * (grown / (grown + 2))


@kernel
def rectify(n: int, y: Floats, J: Floats, amplitude: float) -> None:
    for i in range(n):
        y[i] = 0.0 if J[i] < 0 else amplitude * J[i]


@kernel
def integrate_and_fire(n: int, y: Floats, J: Floats, p: Floats, voltage: Floats) -> None:
    dt, height, least = p[0], p[1], p[2]
    for i in range(n):
        v = voltage[i] + dt * (least if J[i] < least else J[i])
        spikes = np.floor(v)
        y[i] = height * spikes
        voltage[i] = v - spikes


@kernel
def _poisson_count(mean: float, generator: Integers) -> float:
    """Knuth's product method, or Hörmann's (1993) rejection: the draws of NumPy's RandomState."""
    if not 0 < mean < math.inf:
        return 0.0 if mean == 0 else math.nan
    if mean < 10:
        count, product = 0.0, uniform(generator)
        if product < 1 - mean:  # below exp(-mean) for certain, which is the usual case
            return count
        limit = math.exp(-mean)
        while product > limit:
            count, product = count + 1, product * uniform(generator)
        return count
    b = 0.931 + 2.53 * math.sqrt(mean)
    a = -0.059 + 0.02483 * b
    while True:
        u, v = uniform(generator) - 0.5, uniform(generator)
        edge = 0.5 - abs(u)
        count = np.floor((2 * a / edge + b) * u + mean + 0.43)
        if edge >= 0.07 and v <= 0.9277 - 3.6224 / (b - 2):
            return count
        if count < 0 or (edge < 0.013 and v > edge):
            continue
        hat = math.log(v * (1.1239 + 1.1328 / (b - 3.4)) / (a / edge**2 + b))
        if hat <= count * math.log(mean) - mean - math.lgamma(count + 1):
            return count


@kernel
def random_spikes(
    n: int, y: Floats, J: Floats, p: Floats, generator: Integers, poisson: int, signed: int
) -> None:
    """Poisson counts or, otherwise, the expected count rounded up or down at random."""
    dt, height = p[0], p[1]
    for i in range(n):
        mean = (abs(J[i]) if signed else J[i]) * dt
        if poisson:
            count = _poisson_count(mean, generator)
        else:
            count = np.trunc(mean) + (uniform(generator) < mean - np.trunc(mean))
        y[i] = -height * count if signed and J[i] < 0 else height * count

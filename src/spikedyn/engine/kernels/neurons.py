"""One step of each neuron model. `p` holds the constants that `lowering.neurons` lists."""

import math

import numpy as np

from spikedyn.engine.kernels.linear import fill, nonzero
from spikedyn.engine.kernels.primitives import (
    Floats,
    Integers,
    exact_kernel,
    expm1,
    inlined,
    kernel,
    log_ratio,
    offset,
    uniform,
)
from spikedyn.engine.opcodes import SETTLING


@inlined
def steady_rate(J: float, tau_rc: float, tau_ref: float, amplitude: float) -> float:
    j = 2.0**53 if J > 2.0**53 else J  # beyond which the 1 would be lost
    rate = amplitude / (tau_ref + tau_rc * log_ratio(j, j - 1))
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
def settled_izhikevich(n: int, rates: Floats, J: Floats, p: Floats, room: Floats) -> None:
    """The mean output over 1,000 steps, after one step from zero. `room` holds three blocks."""
    spikes, voltage, recovery = room, offset(room, SETTLING), offset(room, 2 * SETTLING)
    for first in range(0, n, SETTLING):
        some, total = min(SETTLING, n - first), offset(rates, first)
        fill(3 * SETTLING, room, 0.0)
        for step in range(1001):
            izhikevich(some, spikes, offset(J, first), p, voltage, recovery)
            for i in range(some):
                total[i] = total[i] + spikes[i] if step else 0.0
        for i in range(some):
            total[i] /= 1000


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
    n: int,
    y: Floats,
    J: Floats,
    p: Floats,
    generator: Integers,
    poisson: int,
    signed: int,
    events: Integers,
) -> None:
    """Poisson counts or, otherwise, the expected count rounded up or down at random."""
    dt, height = p[0], p[1]
    fill(n, y, 0.0)
    for k in range(nonzero(n, J, events) if poisson else n):  # a mean of 0 takes no Poisson draw
        i = events[k] if poisson else k
        mean = (abs(J[i]) if signed else J[i]) * dt
        if poisson:
            count = _poisson_count(mean, generator)
        else:
            count = np.trunc(mean) + (uniform(generator) < mean - np.trunc(mean))
        y[i] = -height * count if signed and J[i] < 0 else height * count

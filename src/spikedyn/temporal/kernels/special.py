"""The exponential function and Lambert's W, on SIMD vectors."""

import math

import numpy as np

from spikedyn.compiled.vectors import maximum, minimum, sqrt, where
from spikedyn.temporal.kernels.simd import (
    WIDTH,
    Block,
    as_exponent,
    at,
    compiled,
    inlined,
    load,
    store,
)

BRANCH_POINT = -1 / math.e

_LN2_HIGH, _LN2_LOW = 6.93147180369123816490e-01, 1.90821492927058770002e-10
# Adding this rounds to an integer, and leaves it, with the exponent's bias, in the low bits.
_ROUNDER = 1.5 * 2**52 + 1023


@inlined
def exp(x: Block) -> Block:
    """exp(x), exact to rounding. It is 0 below -708, and stops growing at 709."""
    bounded = minimum(maximum(x, -708.0), 709.0)
    rounded = bounded * (1 / math.log(2.0)) + _ROUNDER
    k = rounded - _ROUNDER
    r = bounded - k * _LN2_HIGH - k * _LN2_LOW
    # Taylor's series, grouped so that few of the operations wait for each other.
    r2 = r * r
    r4 = r2 * r2
    low = 1 / 2 + r * (1 / 6) + r2 * (1 / 24 + r * (1 / 120))
    middle = 1 / 720 + r * (1 / 5040) + r2 * (1 / 40320 + r * (1 / 362880))
    high = 1 / 3628800 + r * (1 / 39916800) + r2 * (1 / 479001600 + r * (1 / 6227020800))
    series = r + r2 * (low + r4 * (middle + r4 * high)) + 1.0
    return series * where(x < -708.0, 0.0, as_exponent(rounded))


@inlined
def lambert(x: Block) -> Block:
    """The principal branch on [-1/e, 0], and -1 below that."""
    # The first guess is within 1%, so two steps of Halley's method make it exact to rounding.
    scaled = math.e * maximum(x, BRANCH_POINT)
    p = sqrt(maximum(2.0 * scaled + 2.0, 0.0))
    bend = 1.0 + p * (1 / (math.e - 1) - math.sqrt(0.5))
    w = scaled * bend / (bend + p)
    for _ in range(2):
        residual, above = w - x * exp(0.0 - w), w + 1.0
        step = 2.0 * residual * above / (2.0 * above * above - (above + 1.0) * residual)
        w = where(w > 1e-6 - 1, w - step, w)
    return w


@compiled
def lambert_in_place(x: np.ndarray) -> None:
    """Apply `lambert` to an array whose length is a multiple of `WIDTH`."""
    for first in range(0, len(x), WIDTH):
        store(at(x, (0,)), first, lambert(load(at(x, (0,)), first)))

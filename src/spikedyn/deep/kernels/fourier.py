"""A Fourier transform that turns a negacyclic convolution over a block into real products.

A negacyclic convolution wraps around with a change of sign. The Fourier transform at odd
half-frequencies makes it one complex product per frequency. Gauss's trick computes that with three
real products, which are called channels here. Like an FFT, the transform has two stages. It splits
the block into runs of steps, and transforms first across the runs and then within them.
"""

from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numba import njit

from spikedyn.compiled.memory import aligned_empty
from spikedyn.deep.kernels.matmul import NOTHING, fetch, kernel, product, small_product
from spikedyn.deep.kernels.simd import LANES, load, store, tanh
from spikedyn.deep.kernels.workspace import BLOCK

_RUNS, _RUN = 10, BLOCK // 10
CHANNELS = 3 * BLOCK // 2
# The second stage has _GROUPS groups. Each maps _GROUP values to _OWN channels.
_GROUPS, _GROUP, _OWN = _RUNS // 2, 2 * _RUN, 3 * _RUN

# In half-cycles per block. The frequencies of a row have equal phases at the start of each run.
_FREQUENCIES = np.arange(1, _RUNS, 2)[:, None] + 2 * _RUNS * np.arange(_RUN)
# Each channel's share of the real and the imaginary part.
_SIGNAL = np.array([[1, 1], [1, 0], [0, 1]])
_KERNEL = np.array([[1, 0], [-1, 1], [1, 1]])
_RESULT = np.array([[1, 1], [0, 1], [-1, 0]])


def _waves(frequencies: np.ndarray, steps: np.ndarray) -> np.ndarray:
    """exp(-i w t), of shape (*frequencies, real or imaginary part, steps)."""
    phase = frequencies[..., None] * steps * np.pi / BLOCK
    return np.stack([np.cos(phase), -np.sin(phase)], axis=-2)


KERNEL_SPECTRUM = (_KERNEL @ _waves(_FREQUENCIES, np.arange(BLOCK))).reshape(CHANNELS, BLOCK)
"""The matrix that maps an impulse response to the gain of each channel."""


class Transform(NamedTuple):
    """A map from a block (BLOCK, features, LANES) to its channels and its moments in a basis."""

    across: np.ndarray
    within: np.ndarray
    moments: np.ndarray  # (rank, BLOCK)

    def apply(self, block: Any, channels: Any, moments: Any, outputs: Any = None) -> None:
        """Fill `channels` and `moments` from `block`, or from ``block * (1 - outputs**2)``."""
        through = block[:0] if outputs is None else outputs
        _apply(
            *self, block, channels, moments, aligned_empty((3, BLOCK, LANES), block.dtype), through
        )

    def transpose(self, block: Any, channels: Any, moments: Any, squash: bool = False) -> None:
        """Fill `block` by the transposed map, and then take its tanh if `squash`."""
        _transpose(
            *self, block, channels, moments, aligned_empty((3, BLOCK, LANES), block.dtype), squash
        )


# Each kernel takes one feature through all stages in the L1 cache, and prefetches the next feature.
_ARRAYS = "real[:, ::1], real[:, :, ::1], real[:, ::1]" + 4 * ", real[:, :, ::1]"


@kernel(f"void({_ARRAYS}, real[:, :, ::1])")
def _apply(
    across: Any, within: Any, basis: Any, block: Any, channels: Any, moments: Any, work: Any, y: Any
) -> None:
    steps, between = work[0], work[1]
    for j in range(block.shape[1]):
        for t in range(BLOCK):
            value = load(block, (t, j))
            if len(y):
                output = load(y, (t, j))
                value = value * (1 - output * output)
            store(steps, (t,), value)
        for t in range(_RUN):
            _fetch(block, j + 1, t * _RUNS, _RUNS)
            small_product(across, steps[t::_RUN], between[t::_RUN], False)
        for group in range(_GROUPS):
            first, own = group * _GROUP, group * _OWN
            _fetch(channels, j + 1, own, _OWN)
            _fetch(y, j + 1, first, _GROUP if len(y) else 0)
            part = between[first : first + _GROUP]
            small_product(within[group], part, channels[own : own + _OWN, j], False)
        _fetch(moments, j + 1, 0, len(moments))
        product(basis, steps, moments[:, j], False, NOTHING)


@kernel(f"void({_ARRAYS}, boolean)")
def _transpose(
    across: Any,
    within: Any,
    basis: Any,
    block: Any,
    channels: Any,
    moments: Any,
    work: Any,
    squash: bool,
) -> None:
    steps, between, coefficients = work[0], work[1], work[2, : len(moments)]
    for j in range(block.shape[1]):
        for r in range(len(moments)):
            store(coefficients, (r,), load(moments, (r, j)))
        for group in range(_GROUPS):
            first, own = group * _GROUP, group * _OWN
            part = between[first : first + _GROUP]
            small_product(within[group].T, channels[own : own + _OWN, j], part, False)
            _fetch(block, j, first, _GROUP)
        _fetch(moments, j + 1, 0, len(moments))
        for t in range(_RUN):
            _fetch(channels, j + 1, t * CHANNELS // _RUN, CHANNELS // _RUN)
            small_product(across.T, between[t::_RUN], steps[t::_RUN], False)
            small_product(basis[:, t::_RUN].T, coefficients, steps[t::_RUN], True)
        for t in range(BLOCK):
            z = load(steps, (t,))
            store(block, (t, j), tanh(z) if squash else z)


@njit(inline="always")
def _fetch(array: np.ndarray, feature: int, first: int, rows: int) -> None:
    fetch(array, first * array.strides[0] + feature * array.strides[1], rows, array.strides[0])


@cache
def _stages(dtype: np.dtype) -> list[np.ndarray]:
    across = _waves(_FREQUENCIES[:, 0], np.arange(0, BLOCK, _RUN)).reshape(_RUNS, _RUNS)
    real = _waves(_FREQUENCIES, np.arange(_RUN))
    within = np.concatenate([real, np.array([[0, -1], [1, 0]]) @ real], axis=-1)
    mixes = _SIGNAL, _RESULT * 2 / BLOCK
    stages = [across, *((mix @ within).reshape(_GROUPS, _OWN, _GROUP) for mix in mixes)]
    return [stage.astype(dtype) for stage in stages]


def transforms(basis: np.ndarray) -> tuple[Transform, Transform]:
    """The transform of a layer's input, and the transform whose transpose gives its output.

    The input's moments count time backwards from the end of the block.
    """
    across, signal, result = _stages(basis.dtype)
    return Transform(across, signal, basis[::-1].T.copy()), Transform(
        across, result, basis.T.copy()
    )

"""Convolutions and their transposes, in one or two dimensions."""

from typing import Any

import numpy as np
from nengo.builder.signal import Signal, SignalDict
from nengo.builder.transforms import ConvInc, ConvTransposeInc, GeneralConvInc
from nengo.transforms import Convolution, ConvolutionTranspose

from spikedyn.engine.opcodes import Op
from spikedyn.engine.table import Table, indices, require, require_floats


def lower(table: Table, op: GeneralConvInc, signals: SignalDict) -> None:
    conv, w, x, y = op.conv, signals[op.W], signals[op.X], signals[op.Y]
    require_floats(w, x, y)
    require(conv.dimensions <= 2, w.shape == conv.kernel_shape, w.flags.c_contiguous)
    require(x.size == conv.size_in, y.size == conv.size_out)
    require(x.flags.c_contiguous, y.flags.c_contiguous)
    groups, channels = getattr(conv, "groups", 1), w.shape[-2]
    filters = conv.n_filters // groups
    require(op.X.base in table.context.spiking or groups > 1 or _beats_blas(w, y.size // filters))

    sources = _sources(op)
    pixels = x.size // (groups * channels)
    sizes = indices([sources.shape[1], pixels, channels, filters, conv.n_filters])
    room = indices(np.zeros(pixels * (channels + 1) + 2)), np.zeros(pixels * channels)
    x = table.packed(_by_group(x, conv, groups, channels))
    y = _by_group(y, conv, groups, filters)
    sums = table.packed(y)
    for group in range(groups):
        own = w.reshape(-1)[group * filters :]
        table.emit(
            Op.ADD_CONVOLVED, len(sources), sums[group], own, x[group], sizes, sources, *room
        )
    if sums is not y:
        table.assign(y, sums)


def _beats_blas(w: np.ndarray, places: int) -> bool:
    """Whether the kernel is faster than Nengo's matrix product on an input with no zeros."""
    filters = w.shape[-1]
    sweeps = filters // 32 + (filters % 32 // 4).bit_count() + filters % 4
    return w.size <= 8192 and (sweeps == 1 or sweeps * places * w.size // filters <= 80_000)


def _by_group(image: np.ndarray, conv: Any, groups: int, channels: int) -> np.ndarray:
    """A view whose axes are group, pixel and channel."""
    if conv.channels_last:
        return image.reshape(-1, groups, channels).transpose(1, 0, 2)
    return image.reshape(groups, channels, -1).transpose(0, 2, 1)


def _sources(op: GeneralConvInc) -> np.ndarray:
    """The pixel under each tap at each place of the output; padding is the one past the last.

    Nengo works that out: it convolves an image of pixel numbers with one filter for each tap.
    """
    conv = op.conv
    shape, taps = conv.input_shape.spatial_shape, int(np.prod(conv.kernel_size))
    geometry = {"kernel_size": conv.kernel_size, "strides": conv.strides, "padding": conv.padding}
    if op.is_transpose:
        geometry["output_shape"] = (*conv.output_shape.spatial_shape, taps)
    kinds = (ConvolutionTranspose, ConvTransposeInc) if op.is_transpose else (Convolution, ConvInc)
    single = kinds[0](taps, (*shape, 1), **geometry)
    numbers = Signal(np.arange(1.0, single.size_in + 1))
    found, signals = Signal(np.zeros(single.size_out)), SignalDict()
    finder = kinds[1](Signal(np.eye(taps).reshape(single.kernel_shape)), numbers, found, single)
    finder.init_signals(signals)
    finder.make_step(signals, 1, None)()
    return indices((signals[found].reshape(-1, taps) - 1) % (single.size_in + 1))

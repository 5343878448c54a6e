"""Convolution, driven by the inputs that are not zero, with the sums held in vector registers."""

from typing import Any

import numpy as np
from numba import types

from spikedyn.compiled.vectors import Vector, intrinsic, spread
from spikedyn.engine.kernels.primitives import Floats, Integers, kernel
from spikedyn.engine.kernels.vectors import address, read


def _sweep(width: int) -> Any:
    """A kernel that takes the filters `width` at a time from `first`, and says where it stopped."""
    vector = Vector(width)  # Numba vectorises only long inner loops, and a layer has few filters

    @intrinsic
    def load(typing_context: Any, pointer: Any, index: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            return read(builder, args[0], args[1], vector)

        return vector(pointer, types.int64), generate

    @intrinsic
    def store(typing_context: Any, pointer: Any, index: Any, value: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            builder.store(args[2], address(builder, args[0], args[1], vector), align=8)

        return types.void(pointer, types.int64, vector), generate

    @intrinsic
    def add_scaled(typing_context: Any, total: Any, scale: Any, pointer: Any, index: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            scale, row = spread(builder, args[1], width), read(builder, args[2], args[3], vector)
            return builder.fadd(args[0], builder.fmul(scale, row))

        return vector(vector, types.float64, pointer, types.int64), generate

    def sweep(
        first: int,
        n: int,
        y: Floats,
        w: Floats,
        sizes: Integers,
        sources: Integers,
        starts: Integers,
        values: Floats,
    ) -> int:
        taps, pixels, channels, filters, stride = sizes[0], sizes[1], sizes[2], sizes[3], sizes[4]
        while first + width <= filters:
            for place in range(n):
                total = load(y, place * filters + first)
                for tap in range(taps):
                    pixel, offset = sources[place * taps + tap], tap * channels * stride + first
                    for event in range(starts[pixel], starts[pixel + 1]):
                        row = starts[pixels + 2 + event]
                        total = add_scaled(total, values[event], w, offset + row)
                store(y, place * filters + first, total)
            first += width
        return first

    sweep.__qualname__ += str(width)  # Numba names the machine code after it
    return kernel(sweep)


_by_32, _by_16, _by_8, _by_4, _by_1 = map(_sweep, (32, 16, 8, 4, 1))


@kernel
def add_convolved(
    n: int,
    y: Floats,
    w: Floats,
    x: Floats,
    sizes: Integers,
    sources: Integers,
    starts: Integers,
    values: Floats,
) -> None:
    """One group of a convolution with n places in its output, channels last.

    `sizes` holds the numbers of taps, pixels, channels and filters, and the stride of `w`'s rows.
    `sources` gives the pixel under each tap at each place; the one past the last is padding.
    `starts` and `values` are room for the events: where each pixel's begin, then each one's row.
    """
    pixels, channels, stride, count = sizes[1], sizes[2], sizes[4], 0
    for pixel in range(pixels):
        starts[pixel] = count
        for channel in range(channels):
            value = x[pixel * channels + channel]
            starts[pixels + 2 + count], values[count] = channel * stride, value
            count += value != 0
    starts[pixels] = starts[pixels + 1] = count
    done = _by_32(np.int64(0), n, y, w, sizes, sources, starts, values)
    done = _by_16(done, n, y, w, sizes, sources, starts, values)
    done = _by_8(done, n, y, w, sizes, sources, starts, values)
    done = _by_4(done, n, y, w, sizes, sources, starts, values)
    _by_1(done, n, y, w, sizes, sources, starts, values)

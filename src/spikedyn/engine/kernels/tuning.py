"""Tuning curves and their Gram matrix, in the layout that `building.tuning` describes."""

from itertools import chain
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from spikedyn.compiled.vectors import AVX512, Vector, bits, intrinsic, llvm, spread, where
from spikedyn.engine.kernels.neurons import steady_rate
from spikedyn.engine.kernels.primitives import (
    Floats,
    Integers,
    exact_kernel,
    inlined,
    kernel,
    offset,
)
from spikedyn.engine.kernels.vectors import FLOATS, address, every, load, lowest_bit, read, store
from spikedyn.engine.opcodes import LANES, PANEL

# The rows and the columns of a tile whose sums stay in registers.
_TILE, _WIDTH = (8, PANEL) if AVX512 else (6, LANES)
_ROWS, _PANELS = 280, 12 if AVX512 else 5  # a block that stays in the second-level cache


@kernel
def _rates(n: int, J: Floats, p: Floats) -> None:
    amplitude, tau_rc, tau_ref = p[1], p[2], p[3]
    if p[0]:
        for i in range(n):
            J[i] = steady_rate(J[i], tau_rc, tau_ref, amplitude)
    else:
        for i in range(n):
            J[i] = amplitude * J[i] if J[i] > 0 else 0.0


@exact_kernel
def curves(
    rows: int,
    panels: int,
    d: int,
    left: Floats,
    right: Floats,
    gain: Floats,
    bias: Floats,
    by_row: int,
    p: Floats,
    values: Floats,
    slots: Integers,
) -> None:
    """The rates at the currents ``gain * (left @ right) + bias``, rounded as Nengo rounds them.

    The neurons lie along the rows if `by_row`. `p` holds the threshold, which is 0 for rectifiers,
    the amplitude and LIF's time constants; then room for the highest rate of each of `LANES`.
    """
    count, highest, threshold = 0, every(0.0), p[0]
    for panel in range(panels):
        start = count
        for row in range(rows):
            firing = 0
            for lane in range(0, PANEL, LANES):
                x, column = every(0.0), panel * PANEL + lane
                for k in range(d):
                    x = x + left[row * d + k] * load(right, k * panels * PANEL + column, LANES)
                if by_row:
                    J = gain[row] * x + bias[row]
                else:
                    J = load(gain, column, LANES) * x + load(bias, column, LANES)
                store(values, count * PANEL + lane, LANES, J)
                firing |= bits(J > threshold)  # noqa: SIM300
                highest = where(J > highest, J, highest)  # noqa: SIM300
            slots[panel * rows + row] = count if firing else -1
            count += firing != 0
        _rates((count - start) * PANEL, offset(values, start * PANEL), p)
    store(p, 4, LANES, highest)
    _rates(np.int64(LANES), offset(p, 4), p)


@intrinsic
def _add_tile(
    typing_context: Any, G: Any, stride: Any, a: Any, b: Any, pairs: Any, count: Any
) -> Any:
    """Add to a tile of G the outer product of `a` and `b` at each pair of offsets."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        G, stride, a, b, pairs, count = arguments
        integer, lanes = ir.IntType(64), range(0, _WIDTH, LANES)
        zero = FLOATS.lowered(None)
        sums = [[cgutils.alloca_once_value(builder, zero) for _ in lanes] for _ in range(_TILE)]
        places = [
            [
                address(builder, G, builder.add(builder.mul(stride, integer(i)), integer(lane)))
                for lane in lanes
            ]
            for i in range(_TILE)
        ]
        for place in chain(*places):  # to be written, kept in every cache, and data
            llvm(builder, "prefetch.p0", ir.VoidType(), place, *map(ir.IntType(32), (1, 3, 1)))
        with cgutils.for_range(builder, count) as loop:
            pair = builder.gep(pairs, [builder.add(loop.index, loop.index)])
            x, y = (
                builder.gep(base, [builder.load(builder.gep(pair, [integer(side)]))])
                for side, base in enumerate((a, b))
            )
            ys = [read(builder, y, integer(lane)) for lane in lanes]
            for i, row in enumerate(sums):
                scale = spread(builder, builder.load(builder.gep(x, [integer(i)])), LANES)
                for total, part in zip(row, ys, strict=True):
                    product = builder.fmul(scale, part)
                    builder.store(builder.fadd(builder.load(total), product), total)
        for total, place in zip(chain(*sums), chain(*places), strict=True):
            before = builder.load(place, align=8, typ=FLOATS.lowered)
            builder.store(builder.fadd(before, builder.load(total)), place, align=8)

    return types.void(G, types.int64, a, b, pairs, types.int64), generate


@intrinsic
def _in_both(typing_context: Any, a: Any, b: Any, row: Any) -> Any:
    """A bit for each of 64 slots from `row`: whether neither is negative."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        slots = Vector(64, types.int64)
        either = builder.or_(*(read(builder, x, arguments[2], slots) for x in arguments[:2]))
        kept = builder.icmp_signed(">=", either, slots.lowered(None))
        return builder.bitcast(kept, ir.IntType(64))

    return types.int64(a, b, types.int64), generate


@inlined
def _shared(first: int, last: int, a: Integers, b: Integers, pairs: Integers) -> int:
    """List where two panels keep each row that both have."""
    count, whole = 0, last - (last - first) % 64
    for start in range(first, whole, 64):
        word = _in_both(a, b, start)
        while word:
            row, word = start + lowest_bit(word), word & (word - 1)
            pairs[2 * count], pairs[2 * count + 1] = a[row] * PANEL, b[row] * PANEL
            count += 1
    for row in range(whole, last):
        pairs[2 * count], pairs[2 * count + 1] = a[row] * PANEL, b[row] * PANEL
        count += (a[row] | b[row]) >= 0
    return count


@kernel
def gram(
    rows: int, panels: int, values: Floats, slots: Integers, G: Floats, pairs: Integers
) -> None:
    """Add ``A.T @ A`` to the upper triangle of G. `pairs` is room for two integers a row."""
    stride, kept = panels * PANEL, 1
    for slot in range(panels * rows):
        kept += slots[slot] >= 0
    span = (_ROWS * panels * rows // kept // 64 + 1) * 64  # of which a panel keeps some `_ROWS`
    for first in range(0, rows, span):
        last = min(first + span, rows)
        for block in range(0, panels, _PANELS):
            for j in range(block, panels):
                for i in range(block, min(block + _PANELS, j + 1)):
                    a, b = offset(slots, i * rows), offset(slots, j * rows)
                    count = _shared(first, last, a, b, pairs)
                    for k in range(0, PANEL if count else 0, _TILE):
                        row, x = (i * PANEL + k) * stride + j * PANEL, offset(values, k)
                        for c in range(0, PANEL, _WIDTH):
                            tile = offset(G, row + c)
                            _add_tile(tile, stride, x, offset(values, c), pairs, count)

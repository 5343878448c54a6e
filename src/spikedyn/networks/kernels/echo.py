"""The loop behind `spikedyn.networks.rounded_echo.rounded_activity`.

A step takes as long as reading the weights from memory. This loop stores them in 16 bits, and reads
only half of them in each step. It updates the neurons a block at a time, upwards in one step and
downwards in the next. Each weight from a block that is already updated is then used twice: with the
block's old outputs for this step's drive, and with its new outputs for the next step's drive.
"""

from functools import partial
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from spikedyn.compiled import caching
from spikedyn.compiled.caching import stamped
from spikedyn.compiled.memory import aligned_zeros
from spikedyn.compiled.vectors import AVX512, intrinsic, spread
from spikedyn.engine.kernels import primitives

_BLOCK = 64 if AVX512 else 32  # neurons; their two sums fill at most half of the registers
_SPAN = 200  # steps between the products that are taken in float64


def run_rounded(
    weights: np.ndarray, inputs: np.ndarray, u: np.ndarray, recurrent: float, readout: float
) -> np.ndarray:
    """The filtered outputs of ``r = tanh(inputs @ u + lowpass(weights @ r))``, from rest.

    `u` and the result have a row per step. `recurrent` and `readout` are the shares of their values
    that the two lowpasses keep in a step. Each lowpass lags by a step, as in Nengo.

    `weights` are rounded to 16-bit integers, which suits a uniform draw. A readout may depend on
    changes of a millionth of the outputs, which float32 would lose. So only the outputs' change
    since the start of each span is multiplied in float32.
    """
    n, count = len(weights), -(-len(weights) // _BLOCK)
    size = count * _BLOCK
    unit = max(weights.max(), -weights.min()) / np.iinfo(np.int16).max or 1.0
    whole = np.zeros((size, n))
    np.rint(np.divide(weights, unit, out=whole[:n]), out=whole[:n])
    panels = aligned_zeros((count, n, _BLOCK), np.int16)
    panels[:] = whole.reshape(count, _BLOCK, n).swapaxes(1, 2)
    encoders = np.pad(inputs, [(0, size - n), (0, 0)]).T.copy()
    u, state, out = np.array(u, float, order="C"), np.zeros((3, size)), np.empty((len(u), size))
    for start in range(0, len(u), _SPAN):
        span, base = slice(start, start + _SPAN), whole @ state[0, :n]
        _run(panels, base, unit, encoders, u[span], recurrent, readout, state, out[span])
    return out[:, :n]


@intrinsic
def _add_both(typing_context: Any, sums: Any, pairs: Any, weights: Any) -> Any:
    """``sums += pairs.T @ weights`` in registers, for contiguous float32 and int16 `weights`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        sums, pairs, weights = (
            context.make_array(kind)(context, builder, value)
            for kind, value in zip(signature.args, arguments, strict=True)
        )
        index, floats = context.get_value_type(types.intp), ir.VectorType(ir.FloatType(), _BLOCK)
        shorts = ir.VectorType(ir.IntType(16), _BLOCK)
        totals = [cgutils.alloca_once_value(builder, floats(None)) for _ in range(2)]
        with cgutils.for_range(builder, builder.extract_value(weights.shape, 0)) as loop:
            row = builder.gep(builder.bitcast(weights.data, shorts.as_pointer()), [loop.index])
            row = builder.sitofp(builder.load(row, align=2), floats)
            pair = builder.gep(pairs.data, [builder.add(loop.index, loop.index)])
            for i, total in enumerate(totals):
                scale = spread(builder, builder.load(builder.gep(pair, [index(i)])), _BLOCK)
                builder.store(builder.fadd(builder.load(total), builder.fmul(scale, row)), total)
        for i, total in enumerate(totals):
            place = builder.gep(builder.bitcast(sums.data, floats.as_pointer()), [index(i)])
            builder.store(builder.fadd(builder.load(place, align=4), builder.load(total)), place, 4)

    return types.void(sums, pairs, weights), generate


@caching.kernel(fastmath={"contract"}, error_model="numpy")
@partial(stamped, using=primitives)
def _run(
    panels: np.ndarray,
    base: np.ndarray,
    unit: float,
    encoders: np.ndarray,
    u: np.ndarray,
    recurrent: float,
    readout: float,
    state: np.ndarray,
    out: np.ndarray,
) -> None:
    """Advance `state`, which holds r and the two lowpasses. `base` is ``W @ r`` at the start."""
    count, _, width = panels.shape
    first, gain = state[0].copy(), (1 - recurrent) * unit
    # The outputs' changes since the first, and their products, for even steps and for odd ones.
    changes = np.zeros((count * width, 2), np.float32)
    sums = np.zeros((count, 2, width), np.float32)
    for t in range(len(u)):
        new, old = t % 2, 1 - t % 2
        for turn in range(count):
            b = count - 1 - turn if new else turn
            own = slice(b * width, (b + 1) * width)
            done = slice(own.start, count * width) if new else slice(0, own.stop)
            change, drive = changes[own], sums[b, old]
            for i in range(width):
                change[i, new] = 0.0
            _add_both(sums[b], changes[done], panels[b, done])
            r, feedback, filtered, rest = state[0, own], state[1, own], state[2, own], base[own]
            for i in range(width):
                r[i] = feedback[i] = recurrent * feedback[i] + gain * (rest[i] + drive[i])
                drive[i] = 0.0
            for d in range(u.shape[1]):
                encoder, x = encoders[d, own], u[t, d]
                for i in range(width):
                    r[i] += encoder[i] * x
            for i in range(width):
                grown = primitives.expm1(2 * r[i])
                r[i] = grown / (grown + 2)
            row, start = out[t, own], first[own]
            for i in range(width):
                row[i] = filtered[i]
                filtered[i] = readout * filtered[i] + (1 - readout) * r[i]
            for i in range(width):
                change[i, new] = r[i] - start[i]

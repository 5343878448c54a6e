"""SIMD vectors with one lane per sequence, for use inside Numba kernels."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from spikedyn.compiled.vectors import Vector, intrinsic

LANES = 32
"""The number of sequences that run together. They are the last axis of every array of activity."""

_FUSED = ["contract"]


def _lanes(array: Any) -> Vector:
    return Vector(LANES, array.dtype, fused=True)


def address(builder: Any, array: Any, index: Any, kind: Any, offset: int = 0) -> Any:
    """Emit a pointer of type `kind` to `offset` bytes past the start of ``array[index]``."""
    total = cgutils.intp_t(offset)
    for i, stride in zip(index, cgutils.unpack_tuple(builder, array.strides), strict=False):
        total = builder.add(total, builder.mul(i, stride))
    start = builder.bitcast(array.data, cgutils.voidptr_t)
    return builder.bitcast(builder.gep(start, [total]), kind.as_pointer())


def _row(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, values[0])
    kind = _lanes(signature.args[0]).lowered
    return address(builder, array, cgutils.unpack_tuple(builder, values[1]), kind)


@intrinsic
def load(typing: Any, array: Any, index: Any) -> Any:
    """Read ``array[index]`` as a vector. The index is a tuple that leaves out the last axis."""
    signature = _lanes(array)(array, types.UniTuple(types.intp, array.ndim - 1))
    return signature, lambda *call: call[1].load(_row(*call), align=4)


@intrinsic
def store(typing: Any, array: Any, index: Any, value: Any) -> Any:
    """``array[index] = value``."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _row(context, builder, signature, values), align=4)

    return types.void(array, types.UniTuple(types.intp, array.ndim - 1), _lanes(array)), emit


def _constant(like: Any, value: float) -> Any:
    return ir.Constant(like.type, [float(value)] * LANES)


def _lambert(depth: int) -> list[np.ndarray]:
    """P and Q, highest power first, of x P(x²) / Q(x²) = x / (1 + x² / (3 + x² / (5 + ...)))."""
    above, below = np.zeros(1), np.ones(1)
    for odd in range(2 * depth - 1, 0, -2):
        above, below = below, np.polyadd(odd * below, np.append(above, 0))
    return [np.trim_zeros(p, "f") / below[-1] for p in (above, below)]


@intrinsic
def tanh(typing: Any, x: Any) -> Any:
    """The tanh of a vector, by Lambert's continued fraction, to within a few rounding errors."""
    depth, flat = (13, 8.5) if x.dtype == types.float32 else (30, 19.0)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        x = values[0]
        for beyond, bound in (("<", _constant(x, -flat)), (">", _constant(x, flat))):
            x = builder.select(builder.fcmp_ordered(beyond, x, bound), bound, x)  # NaN stays NaN
        square, sums = builder.fmul(x, x), []
        for first, *rest in _lambert(depth):
            total = _constant(x, first)
            for term in rest:
                total = builder.fmul(total, square, flags=_FUSED)
                total = builder.fadd(total, _constant(x, term), flags=_FUSED)
            sums.append(total)
        return builder.fdiv(builder.fmul(x, sums[0]), sums[1])

    return x(x), emit

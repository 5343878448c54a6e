"""Numba's access to a matrix a cache line at a time, as one of the engine's vectors.

Numba's cache watches only a kernel's own file, so touch `kernels.py` after an edit here.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from spikedyn.engine.kernels.vectors import FLOATS, address, intrinsic, read, spread

LINE = FLOATS.lowered.count
"""The numbers in a line."""
_I32 = ir.IntType(32)


def _place(context: Any, builder: Any, signature: Any, args: Any) -> tuple[Any, Any]:
    """Code for a matrix's data, and for the index there of row `args[1]` and column `args[2]`."""
    matrix = context.make_array(signature.args[0])(context, builder, args[0])
    width = builder.extract_value(matrix.shape, 1)
    return matrix.data, builder.add(builder.mul(args[1], width), args[2])


def _call(builder: Any, name: str, result: Any, *args: Any, **options: Any) -> Any:
    kind = ir.FunctionType(result, [x.type for x in args])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), args, **options)


@intrinsic
def load(typing: Any, A: Any, i: Any, j: Any) -> Any:
    """``A[i, j : j + LINE]``."""
    return FLOATS(A, types.intp, types.intp), lambda *x: read(x[1], *_place(*x))


@intrinsic
def store(typing: Any, A: Any, i: Any, j: Any, line: Any) -> Any:
    """Set ``A[i, j : j + LINE]``."""

    def generate(*x: Any) -> None:
        x[1].store(x[3][3], address(x[1], *_place(*x)), align=8)

    return types.void(A, types.intp, types.intp, line), generate


@intrinsic
def prefetch(typing: Any, A: Any, i: Any, j: Any) -> Any:
    """Start to fetch a line, which may lie outside the matrix."""

    def generate(*x: Any) -> None:
        line = address(x[1], *_place(*x))
        _call(x[1], "llvm.prefetch.p0", ir.VoidType(), line, _I32(0), _I32(3), _I32(1))

    return types.void(A, types.intp, types.intp), generate


@intrinsic
def fused(typing: Any, y: Any, a: Any, b: Any) -> Any:
    """``y + a * b``, of lines or numbers, as a line."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        y, a, b = (spread(builder, x) for x in args)
        return _call(builder, f"llvm.fmuladd.v{LINE}f64", FLOATS.lowered, a, b, y)

    return FLOATS(y, a, b), generate


@intrinsic
def total(typing: Any, line: Any) -> Any:
    """The sum of a line's numbers."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        name, zero = f"llvm.vector.reduce.fadd.v{LINE}f64", ir.DoubleType()(-0.0)
        return _call(builder, name, zero.type, zero, args[0], fastmath=("reassoc",))

    return types.float64(line), generate

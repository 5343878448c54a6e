"""Numba's access to a matrix a cache line at a time, as one of the engine's vectors."""

from typing import Any

from numba import types

from spikedyn.compiled.vectors import fetch, intrinsic
from spikedyn.engine.kernels.vectors import FLOATS, address, read

LINE = FLOATS.width
"""The numbers in a line."""


def _place(context: Any, builder: Any, signature: Any, args: Any) -> tuple[Any, Any]:
    """Code for a matrix's data, and for the index there of row `args[1]` and column `args[2]`."""
    matrix = context.make_array(signature.args[0])(context, builder, args[0])
    width = builder.extract_value(matrix.shape, 1)
    return matrix.data, builder.add(builder.mul(args[1], width), args[2])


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
    return types.void(A, types.intp, types.intp), lambda *x: fetch(
        x[1], address(x[1], *_place(*x)), 1
    )

"""Sixteen doubles as one of `compiled.vectors`, and the loops that use them.

Numba vectorises only innermost loops, through memory. A block of neurons has to stay in registers
while its inputs go by.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import njit, types
from numba.core import cgutils

from spikedyn.compiled.caching import stamped
from spikedyn.compiled.vectors import Vector, fetch, intrinsic, lanewise

WIDTH = 16
Lanes = Any

_LANES = Vector(WIDTH, fused=True)
_FLOATS, _BITS = _LANES.lowered, ir.VectorType(ir.IntType(64), WIDTH)
_POINTER = types.CPointer(types.float64)


def compiled(function: Callable[..., Any], inner: bool = False) -> Any:
    """A loop that allocates nothing."""
    options: Any = {"no_cpython_wrapper": inner, "no_cfunc_wrapper": True, "_nrt": False}
    return njit(cache=not inner, forceinline=inner, error_model="numpy", **options)(
        stamped(function)
    )


def inlined(function: Callable[..., Any]) -> Any:
    """A part of a `compiled` loop, which Python cannot call."""
    return compiled(function, inner=True)


def _unary(emit: Callable[..., Any]) -> Any:
    return intrinsic(lambda typing, x: (_LANES(x), lanewise(emit, _LANES)))


every = _unary(lambda b, v, x: x)
count_from = _unary(lambda b, v, x: b.fadd(x, _FLOATS([float(i) for i in range(WIDTH)])))
# The double whose exponent field is the low bits of the argument.
as_exponent = _unary(
    lambda b, v, x: b.bitcast(b.shl(b.bitcast(x, _BITS), _BITS([52] * WIDTH)), _FLOATS)
)


@intrinsic
def at(typing: Any, array: Any, index: Any) -> Any:
    """A pointer to the element at a tuple of indices. Indexing it checks and wraps nothing."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        data, indices = context.make_array(array)(context, builder, args[0]), args[1]
        return cgutils.get_item_pointer(
            context, builder, array, data, cgutils.unpack_tuple(builder, indices)
        )

    return types.CPointer(array.dtype)(array, types.UniTuple(types.intp, array.ndim)), generate


def _address(builder: Any, pointer: Any, index: Any) -> Any:
    return builder.bitcast(builder.gep(pointer, [index]), _FLOATS.as_pointer())


@intrinsic
def load(typing: Any, pointer: Any, index: Any) -> Any:
    """The doubles from ``pointer[index]`` on."""
    return _LANES(_POINTER, types.intp), lambda _, builder, __, args: builder.load(
        _address(builder, *args), align=8, typ=_FLOATS
    )


@intrinsic
def store(typing: Any, pointer: Any, index: Any, value: Any) -> Any:
    """Write to where `load` reads."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[2], _address(builder, *args[:2]), align=8)

    return types.void(_POINTER, types.intp, _LANES), generate


@intrinsic
def prefetch(typing: Any, pointer: Any, index: Any) -> Any:
    """Ask for the cache line of ``pointer[index]``, which need not exist."""
    return types.void(_POINTER, types.intp), lambda _, b, __, args: fetch(b, _address(b, *args))

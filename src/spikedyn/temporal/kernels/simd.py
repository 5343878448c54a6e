"""A SIMD vector of sixteen doubles, which holds one number for each neuron of a block.

Numba vectorises only innermost loops, and those work through memory. With this type, a block of
neurons stays in the processor's registers while the loop runs over its inputs.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import njit, types
from numba.core import cgutils

from spikedyn.compiled import caching
from spikedyn.compiled.vectors import Vector, fetch, intrinsic, lanewise

WIDTH = 16
Block = Any

_BLOCK = Vector(WIDTH, fused=True)
_FLOATS, _BITS = _BLOCK.lowered, ir.VectorType(ir.IntType(64), WIDTH)
_POINTER = types.CPointer(types.float64)
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}


def compiled(function: Callable[..., Any]) -> Any:
    """Compile a loop that allocates no memory, and cache its machine code."""
    return caching.kernel(**_OPTIONS)(caching.stamped(function))


def inlined(function: Callable[..., Any]) -> Any:
    """Compile a part of a `compiled` loop. Python cannot call it."""
    options: dict[str, Any] = {"forceinline": True, "no_cpython_wrapper": True, **_OPTIONS}
    return njit(**options)(function)


def _unary(emit: Callable[..., Any]) -> Any:
    return intrinsic(lambda typing, x: (_BLOCK(x), lanewise(emit, _BLOCK)))


# A number in every element; and that number plus 0, 1, 2 and so on.
every = _unary(lambda b, v, x: x)
count_from = _unary(lambda b, v, x: b.fadd(x, _FLOATS([float(i) for i in range(WIDTH)])))
# The double whose exponent field is the low bits of the argument.
as_exponent = _unary(
    lambda b, v, x: b.bitcast(b.shl(b.bitcast(x, _BITS), _BITS([52] * WIDTH)), _FLOATS)
)


@intrinsic
def at(typing: Any, array: Any, index: Any) -> Any:
    """A pointer to the element at a tuple of indices. It has no bounds checks."""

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
    """The vector that starts at ``pointer[index]``."""
    return _BLOCK(_POINTER, types.intp), lambda _, builder, __, args: builder.load(
        _address(builder, *args), align=8, typ=_FLOATS
    )


@intrinsic
def store(typing: Any, pointer: Any, index: Any, value: Any) -> Any:
    """Write a vector to ``pointer[index]`` and the places after it."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[2], _address(builder, *args[:2]), align=8)

    return types.void(_POINTER, types.intp, _BLOCK), generate


@intrinsic
def prefetch(typing: Any, pointer: Any, index: Any) -> Any:
    """Ask for the cache line of ``pointer[index]``, which need not exist."""
    return types.void(_POINTER, types.intp), lambda _, b, __, args: fetch(b, _address(b, *args))

"""Pointers, and elementary functions written so that loops over them vectorise."""

import math
from typing import Any

from llvmlite import ir
from numba import njit, types
from numba.extending import intrinsic

Floats = Any
"""A pointer to float64: indexed like an array, with no bounds, counts or negative indices."""
Integers = Any

# Python calls only the loop, and that by its address, so nothing needs a wrapper.
_OPTIONS: dict[str, Any] = {
    "error_model": "numpy",
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
}
kernel: Any = njit(fastmath={"contract"}, **_OPTIONS)
exact_kernel: Any = njit(fastmath=False, **_OPTIONS)  # rounds every product, as NumPy does
summing_kernel: Any = njit(fastmath={"contract", "reassoc"}, **_OPTIONS)
inlined: Any = njit(fastmath={"contract"}, forceinline=True, **_OPTIONS)
# Numba optimises and assembles a kernel with all that it calls, so each level costs a compilation.
spliced: Any = njit(fastmath={"contract"}, inline="always", **_OPTIONS)


def _cast(source: Any, target: Any, instruction: str) -> Any:
    @intrinsic
    def cast(typing_context: Any, value: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return getattr(builder, instruction)(arguments[0], context.get_value_type(target))

        return target(source), generate

    return cast


floats = _cast(types.int64, types.CPointer(types.float64), "inttoptr")
integers = _cast(types.int64, types.CPointer(types.int64), "inttoptr")
_to_bits = _cast(types.float64, types.int64, "bitcast")
_from_bits = _cast(types.int64, types.float64, "bitcast")


def _offset(typing_context: Any, pointer: Any, index: Any) -> Any:
    """A pointer to the element at `index`."""
    return pointer(pointer, types.int64), lambda _, builder, __, x: builder.gep(x[0], x[1:])


offset: Any = intrinsic(_offset)


@intrinsic
def _call(typing_context: Any, function: Any, argument: Any) -> Any:
    """Call the C function ``double f(void *)`` at an address."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind = ir.FunctionType(ir.DoubleType(), [ir.IntType(64)])
        return builder.call(builder.inttoptr(arguments[0], kind.as_pointer()), arguments[1:])

    return types.float64(types.int64, types.int64), generate


@inlined
def uniform(generator: Integers) -> float:
    """The next number of a NumPy bit generator, given as its function's and its state's address."""
    return _call(generator[0], generator[1])  # type: ignore[call-arg]


_EXPM1 = tuple(1 / math.factorial(k) for k in range(14, 0, -1))
_ATANH = tuple(1 / k for k in range(19, 0, -2))
_LN2_HIGH, _LN2_LOW = 0.6931471803691238, 1.9082149292705877e-10
_ROUNDER = 1.5 * 2**52  # adding it leaves the nearest integer in a float's low bits


@inlined
def _polynomial(x: Any, falling: tuple[float, ...], terms: int) -> Any:
    """The lowest `terms` terms, an even number, as two chains that can run side by side."""
    first, square = len(falling) - terms, x * x
    odd = falling[first] * square + falling[first + 2]
    even = falling[first + 1] * square + falling[first + 3]
    for k in range(first + 4, len(falling), 2):
        odd, even = odd * square + falling[k], even * square + falling[k + 1]
    return odd * x + even


@inlined
def expm1_series(x: float, terms: int) -> float:
    """Taylor's series: 10 terms are exact to rounding up to 1/8, and 14 up to 0.35."""
    return x * _polynomial(x, _EXPM1, terms)


@inlined
def atanh_series(x: float, terms: int) -> float:
    """Taylor's series: 6 terms are exact to rounding up to 1/20, and 10 up to 0.2."""
    return x * _polynomial(x * x, _ATANH, terms)


@inlined
def expm1(x: float) -> float:
    """``exp(x) - 1``, saturating at ±700."""
    x = 700.0 if x > 700.0 else x
    x = -700.0 if x < -700.0 else x
    shifted = x * (1 / math.log(2)) + _ROUNDER
    k = shifted - _ROUNDER
    power = _from_bits((_to_bits(shifted) + 1023) << 52)
    return power * expm1_series(x - k * _LN2_HIGH - k * _LN2_LOW, 14) + (power - 1)


@inlined
def log_ratio(a: float, b: float) -> float:
    """``log(a / b)``, for positive numbers, with one division."""
    k = (_to_bits(a) - _to_bits(b) + 2**51) >> 52  # within 0.6 of log2(a / b)
    near = _from_bits(_to_bits(b) + (k << 52))
    exponent = _from_bits(_to_bits(_ROUNDER) + k) - _ROUNDER
    return exponent * math.log(2) + 2 * atanh_series((a - near) / (a + near), 10)

"""Vectors of floats in registers, for loops that Numba would vectorise badly or not at all.

They take ``+ - * /``, and ``< <= > !=`` to give a mask, with a vector or a float on either side.
LLVM splits them to suit the processor.
"""

import operator
from contextlib import suppress
from typing import Any

from llvmlite import binding, ir
from numba import extending, types
from numba.core import cgutils
from numba.core.typing import templates
from numba.extending import lower_builtin, models, register_model

from spikedyn.engine.opcodes import LANES

intrinsic: Any = extending.intrinsic  # it drops an argument, which a type checker cannot see
_I32, _I64, _DOUBLE = ir.IntType(32), ir.IntType(64), ir.DoubleType()

AVX512 = False
with suppress(RuntimeError):  # LLVM cannot list every processor's features
    AVX512 = binding.get_host_cpu_features().get("avx512f", False)


class Vector(types.Type):
    def __init__(self, width: int, element: Any = _DOUBLE) -> None:
        self.lowered = ir.VectorType(element, width)
        super().__init__(f"Vector{width}{element}")


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: Vector) -> None:
        super().__init__(manager, vector, vector.lowered)


FLOATS, _MASK = Vector(LANES), Vector(LANES, ir.IntType(1))


def spread(builder: Any, value: Any, width: int = LANES) -> Any:
    """Code for a number in every lane. A vector stays as it is."""
    if isinstance(value.type, ir.VectorType):
        return value
    one = builder.insert_element(ir.VectorType(value.type, width)(None), value, _I32(0))
    return builder.shuffle_vector(one, one, ir.VectorType(_I32, width)(None))


def address(builder: Any, pointer: Any, index: Any, vector: Vector = FLOATS) -> Any:
    """Code for the address of a vector that starts at `index`."""
    return builder.bitcast(builder.gep(pointer, [index]), vector.lowered.as_pointer())


def read(builder: Any, pointer: Any, index: Any, vector: Vector = FLOATS) -> Any:
    """Code for that vector's value."""
    return builder.load(address(builder, pointer, index, vector), align=8, typ=vector.lowered)


def _define(function: Any, result: Vector, instruction: str, *first: str) -> None:
    pairs = (FLOATS, FLOATS), (FLOATS, types.float64), (types.float64, FLOATS)

    @templates.infer_global(function)
    class Typing(templates.AbstractTemplate):
        def generic(self, arguments: Any, keywords: Any) -> Any:
            return result(*arguments) if arguments in pairs else None

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return getattr(builder, instruction)(*first, *(spread(builder, x) for x in arguments))

    for pair in pairs:
        lower_builtin(function, *pair)(generate)


_define(operator.add, FLOATS, "fadd")
_define(operator.sub, FLOATS, "fsub")
_define(operator.mul, FLOATS, "fmul")
_define(operator.truediv, FLOATS, "fdiv")
_define(operator.gt, _MASK, "fcmp_ordered", ">")
_define(operator.lt, _MASK, "fcmp_ordered", "<")
_define(operator.le, _MASK, "fcmp_ordered", "<=")
_define(operator.ne, _MASK, "fcmp_unordered", "!=")


def _if_whole(builder: Any, count: Any) -> Any:
    """Masks are slow on some processors, so only a loop's last vector gets one."""
    return builder.if_else(builder.icmp_signed(">=", count, _I64(LANES)), likely=True)


def _first(builder: Any, count: Any) -> Any:
    lanes = ir.VectorType(_I64, LANES)(list(range(LANES)))
    return builder.icmp_signed("<", lanes, spread(builder, count))


def llvm(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    """Code that calls one of LLVM's intrinsic functions."""
    kind = ir.FunctionType(result, [x.type for x in arguments])
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}")
    return builder.call(function, arguments)


def _masked(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    return llvm(builder, f"masked.{name}.v{LANES}f64.p0", result, *arguments)


@intrinsic
def load(typing_context: Any, pointer: Any, index: Any, count: Any) -> Any:
    """The floats from `index`, with zeros in any lanes beyond the first `count`."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        source, kind = address(builder, *args[:2]), FLOATS.lowered
        value = cgutils.alloca_once(builder, kind)
        with _if_whole(builder, args[2]) as (whole, part):
            with whole:
                builder.store(read(builder, *args[:2]), value)
            with part:
                rest = _I32(8), _first(builder, args[2]), kind(None)
                builder.store(_masked(builder, "load", kind, source, *rest), value)
        return builder.load(value)

    return FLOATS(pointer, types.int64, types.int64), generate


@intrinsic
def store(typing_context: Any, pointer: Any, index: Any, count: Any, value: Any) -> Any:
    """Write at `index` no more than the first `count` lanes."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        pair = spread(builder, args[3]), address(builder, *args[:2])
        with _if_whole(builder, args[2]) as (whole, part):
            with whole:
                builder.store(*pair, align=8)
            with part:
                _masked(builder, "store", ir.VoidType(), *pair, _I32(8), _first(builder, args[2]))

    return types.void(pointer, types.int64, types.int64, value), generate


@intrinsic
def pick(typing_context: Any, vector: Any, lanes: Any, index: Any) -> Any:
    """The lanes of a vector that are named by the integers from `index`."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        named, result = read(builder, args[1], args[2], Vector(LANES, _I64)), FLOATS.lowered(None)
        if AVX512:
            return llvm(builder, "x86.avx512.permvar.df.512", result.type, args[0], named)
        for lane in map(_I32, range(LANES)):
            value = builder.extract_element(args[0], builder.extract_element(named, lane))
            result = builder.insert_element(result, value, lane)
        return result

    return FLOATS(FLOATS, lanes, types.int64), generate


@intrinsic
def every(typing_context: Any, value: Any) -> Any:
    """The value in every lane."""
    return FLOATS(types.float64), lambda _, builder, __, args: spread(builder, args[0])


@intrinsic
def where(typing_context: Any, mask: Any, chosen: Any, other: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.select(*(spread(builder, x) for x in args))

    return FLOATS(mask, chosen, other), generate


@intrinsic
def bits(typing_context: Any, mask: Any) -> Any:
    """A mask as an integer, whose lowest bit is the first lane."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.zext(builder.bitcast(args[0], ir.IntType(LANES)), _I64)

    return types.int64(mask), generate


@intrinsic
def lowest_bit(typing_context: Any, word: Any) -> Any:
    """The place of the lowest bit that is set."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], ir.IntType(1)(1))

    return types.int64(types.int64), generate

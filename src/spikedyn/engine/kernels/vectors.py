"""Loads and stores of vectors of doubles through pointers, for `compiled.vectors`."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from spikedyn.compiled.vectors import AVX512, Vector, intrinsic, lanewise, llvm, spread
from spikedyn.engine.opcodes import LANES

FLOATS = Vector(LANES)
_I32, _I64 = ir.IntType(32), ir.IntType(64)


def address(builder: Any, pointer: Any, index: Any, vector: Vector = FLOATS) -> Any:
    """Code for the address of a vector that starts at `index`."""
    return builder.bitcast(builder.gep(pointer, [index]), vector.lowered.as_pointer())


def read(builder: Any, pointer: Any, index: Any, vector: Vector = FLOATS) -> Any:
    """Code for that vector's value."""
    return builder.load(address(builder, pointer, index, vector), align=8, typ=vector.lowered)


def _if_whole(builder: Any, count: Any) -> Any:
    """Masks are slow on some processors, so only a loop's last vector gets one."""
    return builder.if_else(builder.icmp_signed(">=", count, _I64(LANES)), likely=True)


def _first(builder: Any, count: Any) -> Any:
    lanes = ir.VectorType(_I64, LANES)(list(range(LANES)))
    return builder.icmp_signed("<", lanes, spread(builder, count, LANES))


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
        pair = spread(builder, args[3], LANES), address(builder, *args[:2])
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
        named, result = (
            read(builder, args[1], args[2], Vector(LANES, types.int64)),
            FLOATS.lowered(None),
        )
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
    return FLOATS(types.float64), lanewise(lambda builder, vector, x: x, FLOATS)


@intrinsic
def lowest_bit(typing_context: Any, word: Any) -> Any:
    """The place of the lowest bit that is set."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], ir.IntType(1)(1))

    return types.int64(types.int64), generate

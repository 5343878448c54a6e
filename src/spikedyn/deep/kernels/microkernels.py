"""The innermost loops of matrix products, written in LLVM's vectors so that sums stay in registers.

LLVM splits a vector that is wider than the processor's, so the sizes here affect only the speed.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from spikedyn.compiled.vectors import AVX512, fetch, intrinsic, spread
from spikedyn.deep.kernels.simd import LANES, address

# AVX-512 has twice as many registers as AVX2, each twice as wide, so its tiles are larger.
VECTOR_BYTES, ROWS, SIDE = (64, 10, 5) if AVX512 else (32, 5, 3)


class _Vectors:
    """Emits operations on vectors of one floating-point type."""

    def __init__(self, context: Any, builder: Any, dtype: Any) -> None:
        self.builder, self.scalar = builder, context.get_value_type(dtype)
        self.width = 8 * VECTOR_BYTES // dtype.bitwidth
        self.type = ir.VectorType(self.scalar, self.width)
        self.zero = ir.Constant(self.type, None)

    def at(self, array: Any, *index: Any, vectors: int = 0) -> Any:
        """The address of an element, plus an offset in `vectors`."""
        index = tuple(cgutils.intp_t(i) if isinstance(i, int) else i for i in index)
        return address(self.builder, array, index, self.type, vectors * VECTOR_BYTES)

    def load(self, place: Any) -> Any:
        return self.builder.load(place, align=4)

    def broadcast(self, place: Any) -> Any:
        value = self.builder.load(self.builder.bitcast(place, self.scalar.as_pointer()))
        return spread(self.builder, value, self.width)

    def shuffle(self, u: Any, v: Any, picks: Any) -> Any:
        mask = ir.Constant(ir.VectorType(cgutils.int32_t, self.width), list(picks))
        return self.builder.shuffle_vector(u, v, mask)

    def sums(self, count: int) -> list[Any]:
        return [cgutils.alloca_once_value(self.builder, self.zero) for _ in range(count)]

    def accumulate(self, total: Any, u: Any, v: Any) -> None:
        build, fused = self.builder, ["contract"]
        build.store(
            build.fadd(build.load(total), build.fmul(u, v, flags=fused), flags=fused), total
        )


def _prefetch(builder: Any, place: Any) -> None:
    """Emit a prefetch into the L2 cache. An invalid address is harmless."""
    fetch(builder, builder.inttoptr(place, cgutils.voidptr_t))


@intrinsic
def prefetch(typing: Any, place: Any) -> Any:
    """Start to fetch the memory at an address."""
    return types.void(types.intp), lambda context, builder, _, values: _prefetch(builder, *values)


@contextmanager
def _crowded_range(builder: Any, count: Any) -> Iterator[Any]:
    """Emit a loop that needs nearly all of AVX2's registers, and forbid LLVM to unroll it there.

    Unrolled, it spills to memory, and takes up to four times as long.
    """
    with cgutils.for_range(builder, count) as loop:
        yield loop
        last = builder.block
    if not AVX512:
        module = builder.module
        hints = ir.MDValue(module, [], name=str(len(module.metadata)))
        # A loop's metadata must begin with a reference to itself.
        hints.operands = hints, module.add_metadata(["llvm.loop.unroll.disable"])
        last.terminator.set_metadata("llvm.loop", hints)


def _arrays(context: Any, builder: Any, signature: Any, values: Any) -> list[Any]:
    pairs = zip(signature.args[:3], values, strict=False)
    return [context.make_array(kind)(context, builder, value) for kind, value in pairs]


def product_tile(rows: int) -> Callable[..., None]:
    """Make ``tile(a, b, out, row, column, add, ahead)``, a part of ``out (+)= a @ b``.

    The tile has `rows` rows and is two vectors wide. `ahead` holds pairs of an address and a
    stride. For each row of b, the tile prefetches the next address of each pair.
    """

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        v = _Vectors(context, builder, signature.args[0].dtype)
        (a, b, out), (row, column, add, ahead) = (
            _arrays(context, builder, signature, values),
            values[3:],
        )
        own = [builder.add(row, cgutils.intp_t(i)) for i in range(rows)]
        sums = [v.sums(2) for _ in own]
        with _crowded_range(builder, builder.extract_value(b.shape, 0)) as k:
            for cursor in cgutils.unpack_tuple(builder, ahead):
                place, stride = cgutils.unpack_tuple(builder, cursor)
                _prefetch(builder, builder.add(place, builder.mul(k.index, stride)))
            right = [v.load(v.at(b, k.index, column, vectors=j)) for j in range(2)]
            for i, pair in zip(own, sums, strict=True):
                left = v.broadcast(v.at(a, i, k.index))
                for total, vector in zip(pair, right, strict=True):
                    v.accumulate(total, left, vector)
        places = [
            (total, v.at(out, i, column, vectors=j))
            for i, pair in zip(own, sums, strict=True)
            for j, total in enumerate(pair)
        ]
        with builder.if_then(add):
            for total, place in places:
                builder.store(builder.fadd(builder.load(total), v.load(place)), total)
        for total, place in places:
            builder.store(builder.load(total), place, align=4)

    @intrinsic
    def tile(
        typing: Any, a: Any, b: Any, out: Any, row: Any, column: Any, add: Any, ahead: Any
    ) -> Any:
        return types.void(a, b, out, types.intp, types.intp, types.boolean, ahead), emit

    return tile


@intrinsic
def dot_tile(typing: Any, a: Any, b: Any, out: Any, tile: Any, steps: Any) -> Any:
    """``out[i * SIDE + j] = sum(a[0, :steps, i] * b[tile, :steps, j])``, then zeros to a vector."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        v = _Vectors(context, builder, signature.args[0].dtype)
        (a, b, out), (tile, steps) = _arrays(context, builder, signature, values), values[3:]
        sums = v.sums(SIDE * SIDE)
        with cgutils.for_range(builder, steps) as step:
            for part in range(LANES // v.width):
                right = [v.load(v.at(b, tile, step.index, j, vectors=part)) for j in range(SIDE)]
                for i in range(SIDE):
                    left = v.load(v.at(a, 0, step.index, i, vectors=part))
                    for j in range(SIDE):
                        v.accumulate(sums[i * SIDE + j], left, right[j])
        # Each round adds neighbours, which packs two vectors into one.
        totals = [builder.load(total) for total in sums]
        halves = [range(first, 2 * v.width, 2) for first in (0, 1)]
        for _ in range(v.width.bit_length() - 1):
            pairs = zip(totals[::2], [*totals[1::2], v.zero], strict=False)
            totals = [builder.fadd(*(v.shuffle(*pair, half) for half in halves)) for pair in pairs]
        for j, total in enumerate(totals):
            builder.store(total, v.at(out, vectors=j), align=4)

    return types.void(a, b, out, types.intp, types.intp), emit


@intrinsic
def add_tile(typing: Any, sums: Any, out: Any, row: Any, column: Any) -> Any:
    """Add what `dot_tile` gave to the square of `out` that starts at this row and column."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        (sums, out), (row, column) = _arrays(context, builder, signature, values[:2]), values[2:]
        kind = ir.VectorType(context.get_value_type(signature.args[0].dtype), SIDE)
        for i in range(SIDE):
            new = builder.load(address(builder, sums, [cgutils.intp_t(i * SIDE)], kind), align=4)
            place = address(builder, out, [builder.add(row, cgutils.intp_t(i)), column], kind)
            builder.store(builder.fadd(builder.load(place, align=4), new), place, align=4)

    return types.void(sums, out, types.intp, types.intp), emit

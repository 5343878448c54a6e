"""Vectors of floats in registers, for loops that Numba would vectorise badly or not at all.

They take ``+ - * /``, and comparisons that give a mask, with a vector or a number on either side.
Masks take ``& | ^``. LLVM splits a vector into those that the processor has. Each package chooses
its width, and loads and stores them in the way that suits its arrays.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils, codegen, config
from numba.core.typing import templates

intrinsic: Any = extending.intrinsic  # it drops an argument, which a type checker cannot see
_I32 = ir.IntType(32)
_ELEMENTS = {
    types.float32: ir.FloatType(),
    types.float64: ir.DoubleType(),
    types.int64: ir.IntType(64),
    types.boolean: ir.IntType(1),
}

# Numba's settings may rule out what the processor has, and LLVM would then abort.
_CHOSEN = vars(config)["CPU_FEATURES"]
AVX512 = "+avx512f" in (codegen.get_host_cpu_features() if _CHOSEN is None else _CHOSEN).split(",")


class Vector(types.Type):
    """Numba's type of a vector. If `fused`, a product and a sum may be rounded as one."""

    def __init__(self, width: int, dtype: Any = types.float64, fused: bool = False) -> None:
        self.width, self.dtype, self.fused = width, dtype, fused
        self.lowered = ir.VectorType(_ELEMENTS[dtype], width)
        super().__init__(f"Vector({width}, {dtype}, {fused})")

    def of(self, dtype: Any) -> "Vector":
        """The same, with other elements."""
        return Vector(self.width, dtype, self.fused)


@extending.register_model(Vector)
class _Model(extending.models.PrimitiveModel):
    def __init__(self, manager: Any, vector: Vector) -> None:
        super().__init__(manager, vector, vector.lowered)


def spread(builder: Any, value: Any, width: int) -> Any:
    """Code for a number in every lane. A vector stays as it is."""
    if isinstance(value.type, ir.VectorType):
        return value
    one = builder.insert_element(ir.VectorType(value.type, width)(None), value, _I32(0))
    return builder.shuffle_vector(one, one, ir.VectorType(_I32, width)(None))


def llvm(builder: Any, name: str, result: Any, *arguments: Any, flags: Any = ()) -> Any:
    """Code that calls one of LLVM's intrinsic functions."""
    kind = ir.FunctionType(result, [x.type for x in arguments])
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}")
    return builder.call(function, arguments, fastmath=flags)


def fetch(builder: Any, pointer: Any, level: int = 2) -> None:
    """Code that asks for a line, which need not exist, in the cache of this level."""
    line = builder.bitcast(pointer, cgutils.voidptr_t)
    llvm(builder, "prefetch.p0", ir.VoidType(), line, *map(_I32, (0, 4 - level, 1)))


def _common(kinds: Any) -> Vector:
    """What an operation works in: its floats if it has any, and else doubles under its mask."""
    vectors = [kind for kind in kinds if isinstance(kind, Vector)]
    floats = [vector for vector in vectors if vector.dtype != types.boolean]
    return floats[0] if floats else vectors[0].of(types.float64)


def lanewise(emit: Callable[..., Any], within: Vector | None = None) -> Callable[..., Any]:
    """Code from ``emit(builder, vector, *values)``, in which numbers have become vectors."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = within or _common(signature.args)
        values = [
            x if isinstance(kind, Vector) else context.cast(builder, x, kind, vector.dtype)
            for x, kind in zip(arguments, signature.args, strict=True)
        ]
        return emit(builder, vector, *(spread(builder, x, vector.width) for x in values))

    return generate


def _define(name: str, emit: Callable[..., Any], masks: bool = False) -> None:
    function = getattr(operator, name)

    @templates.infer_global(function)
    class Typing(templates.AbstractTemplate):
        def generic(self, kinds: Any, keywords: Any) -> Any:
            if not any(isinstance(kind, Vector) for kind in kinds):
                return None
            vector = _common(kinds)
            return (vector.of(types.boolean) if masks else vector)(*kinds)

    for pair in ((Vector, Vector), (Vector, types.Number), (types.Number, Vector)):
        extending.lower_builtin(function, *pair)(lanewise(emit))


for _name, _code in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    _define(_name, lambda b, v, *x, code=_code: getattr(b, code)(*x, flags=["contract"] * v.fused))
for _name, _code in {"lt": "<", "le": "<=", "eq": "==", "ge": ">=", "gt": ">"}.items():
    _define(_name, lambda b, v, *x, code=_code: b.fcmp_ordered(code, *x), masks=True)
_define("ne", lambda b, v, *x: b.fcmp_unordered("!=", *x), masks=True)
for _name in ("and_", "or_", "xor"):
    _define(_name, lambda b, v, *x, code=_name: getattr(b, code)(*x), masks=True)


def _named(builder: Any, name: str, vector: Vector, result: Any, *x: Any, flags: Any = ()) -> Any:
    return llvm(builder, f"{name}.v{vector.width}f{vector.dtype.bitwidth}", result, *x, flags=flags)


def _extreme(code: str) -> Any:
    emit = lanewise(lambda b, v, x, y: b.select(b.fcmp_ordered(code, x, y), x, y))
    return intrinsic(lambda typing, x, y: (_common((x, y))(x, y), emit))


# Each of these gives its second argument where the first is NaN.
minimum, maximum = _extreme("<"), _extreme(">")


@intrinsic
def where(typing: Any, mask: Any, x: Any, y: Any) -> Any:
    """As `numpy.where`."""
    return _common((mask, x, y))(mask, x, y), lanewise(lambda b, v, *values: b.select(*values))


@intrinsic
def fma(typing: Any, x: Any, y: Any, z: Any) -> Any:
    """``x y + z``, in one instruction where there is one."""
    emit = lanewise(lambda b, v, *values: _named(b, "fmuladd", v, v.lowered, *values))
    return _common((x, y, z))(x, y, z), emit


@intrinsic
def sqrt(typing: Any, x: Any) -> Any:
    """As `numpy.sqrt`."""
    return x(x), lanewise(lambda b, v, value: _named(b, "sqrt", v, v.lowered, value))


@intrinsic
def total(typing: Any, x: Any) -> Any:
    """The sum of the lanes."""
    zero = x.lowered.element(-0.0)
    return x.dtype(x), lanewise(
        lambda b, v, y: _named(b, "vector.reduce.fadd", v, zero.type, zero, y, flags=["reassoc"])
    )


@intrinsic
def largest(typing: Any, x: Any) -> Any:
    """The largest of the lanes, none of which may be NaN."""
    return x.dtype(x), lanewise(
        lambda b, v, y: _named(b, "vector.reduce.fmax", v, v.lowered.element, y, flags=["nnan"])
    )


@intrinsic
def bits(typing: Any, mask: Any) -> Any:
    """A mask as an integer, whose lowest bit is the first lane."""
    word = ir.IntType(mask.width)
    return types.int64(mask), lanewise(lambda b, v, x: b.zext(b.bitcast(x, word), ir.IntType(64)))

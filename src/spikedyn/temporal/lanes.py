"""Sixteen numbers as one value in compiled code, with arithmetic, comparisons and masks.

Numba vectorises only innermost loops, through memory. A block of neurons has to stay in registers
while its inputs go by. LLVM splits the value into whatever vectors the processor has.
"""

import hashlib
import operator
from collections.abc import Callable
from pathlib import Path
from typing import Any

from llvmlite import ir
from numba import extending, njit, types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer_global

WIDTH = 16
Lanes = Any

_FLOATS, _BITS = ir.VectorType(ir.DoubleType(), WIDTH), ir.VectorType(ir.IntType(64), WIDTH)
_POINTER = types.CPointer(types.float64)
_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
_intrinsic: Any = extending.intrinsic  # it drops an argument, which a type checker cannot see


def compiled(function: Callable[..., Any], inner: bool = False) -> Any:
    """A loop that allocates nothing, cached under a name that covers its callees' files too."""
    function.__qualname__ += "_" + hashlib.sha256(_SOURCES).hexdigest()[:8]
    options: Any = {"no_cpython_wrapper": inner, "no_cfunc_wrapper": True, "_nrt": False}
    return njit(cache=not inner, forceinline=inner, error_model="numpy", **options)(function)


def inlined(function: Callable[..., Any]) -> Any:
    """A part of a `compiled` loop, which Python cannot call."""
    return compiled(function, inner=True)


class _Vector(types.Type):
    def __init__(self, name: str, lowered: ir.VectorType) -> None:
        self.lowered = lowered
        super().__init__(name)


@extending.register_model(_Vector)
class _Model(extending.models.PrimitiveModel):
    def __init__(self, manager: Any, vector: _Vector) -> None:
        super().__init__(manager, vector, vector.lowered)


_LANES, _MASK = _Vector("Lanes", _FLOATS), _Vector("Mask", ir.VectorType(ir.IntType(1), WIDTH))


def _lowering(emit: Callable[..., Any]) -> Callable[..., Any]:
    """Code from ``emit(builder, *vectors)``. A plain number stands for itself in every lane."""

    def vector(context: Any, builder: Any, value: Any, kind: Any) -> Any:
        if isinstance(kind, _Vector):
            return value
        number = context.cast(builder, value, kind, types.float64)
        one = builder.insert_element(_FLOATS(None), number, ir.IntType(32)(0))
        return builder.shuffle_vector(one, one, ir.VectorType(ir.IntType(32), WIDTH)(None))

    return lambda context, builder, signature, args: emit(
        builder, *(vector(context, builder, *x) for x in zip(args, signature.args, strict=True))
    )


def _operator(function: Any, result: _Vector, emit: Callable[..., Any]) -> None:
    class Template(AbstractTemplate):
        def generic(self, args: Any, keywords: Any) -> Any:
            return result(*args) if any(isinstance(arg, _Vector) for arg in args) else None

    infer_global(function)(Template)
    for kinds in ((_Vector, _Vector), (_Vector, types.Number), (types.Number, _Vector)):
        extending.lower_builtin(function, *kinds)(_lowering(emit))


for _name, _code in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    _operator(
        getattr(operator, _name),
        _LANES,
        lambda builder, x, y, code=_code: getattr(builder, code)(x, y, flags=["contract"]),
    )
for _name, _code in {"lt": "<", "le": "<=", "eq": "==", "ge": ">=", "gt": ">"}.items():
    _operator(
        getattr(operator, _name),
        _MASK,
        lambda builder, x, y, code=_code: builder.fcmp_ordered(code, x, y),
    )
for _name in ("and_", "or_", "xor"):
    _operator(getattr(operator, _name), _MASK, getattr(ir.IRBuilder, _name))


def _call(builder: Any, name: str, result: Any, *args: Any, flags: tuple[str, ...] = ()) -> Any:
    kind = ir.FunctionType(result, [arg.type for arg in args])
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{WIDTH}f64")
    return builder.call(function, args, fastmath=flags)


def _unary(result: Any, emit: Callable[..., Any]) -> Any:
    return _intrinsic(lambda typing, x: (result(x), _lowering(emit)))


def _extreme(code: str) -> Any:
    emit = _lowering(lambda b, x, y: b.select(b.fcmp_ordered(code, x, y), x, y))
    return _intrinsic(lambda typing, x, y: (_LANES(x, y), emit))


# Each of these gives its second argument where the first is NaN.
minimum, maximum = _extreme("<"), _extreme(">")
spread = _unary(_LANES, lambda b, x: x)
count_from = _unary(_LANES, lambda b, x: b.fadd(x, _FLOATS([float(i) for i in range(WIDTH)])))
sqrt = _unary(_LANES, lambda b, x: _call(b, "sqrt", _FLOATS, x))
# The double whose exponent field is the low bits of the argument.
as_exponent = _unary(
    _LANES, lambda b, x: b.bitcast(b.shl(b.bitcast(x, _BITS), _BITS([52] * WIDTH)), _FLOATS)
)
some = _unary(
    types.boolean,
    lambda b, x: b.icmp_unsigned("!=", b.bitcast(x, ir.IntType(WIDTH)), ir.IntType(WIDTH)(0)),
)
largest = _unary(
    types.float64, lambda b, x: _call(b, "vector.reduce.fmax", _FLOATS.element, x, flags=("nnan",))
)
total = _unary(
    types.float64,
    lambda b, x: _call(
        b, "vector.reduce.fadd", _FLOATS.element, _FLOATS.element(-0.0), x, flags=("reassoc",)
    ),
)


@_intrinsic
def where(typing: Any, mask: Any, x: Any, y: Any) -> Any:
    """As `numpy.where`."""
    return _LANES(mask, x, y), _lowering(ir.IRBuilder.select)


@_intrinsic
def fma(typing: Any, x: Any, y: Any, z: Any) -> Any:
    """``x y + z``, in one instruction where there is one."""
    return _LANES(x, y, z), _lowering(lambda b, *args: _call(b, "fmuladd", _FLOATS, *args))


@_intrinsic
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


@_intrinsic
def load(typing: Any, pointer: Any, index: Any) -> Any:
    """The doubles from ``pointer[index]`` on."""
    return _LANES(_POINTER, types.intp), lambda _, builder, __, args: builder.load(
        _address(builder, *args), align=8, typ=_FLOATS
    )


@_intrinsic
def store(typing: Any, pointer: Any, index: Any, value: Any) -> Any:
    """Write to where `load` reads."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[2], _address(builder, *args[:2]), align=8)

    return types.void(_POINTER, types.intp, _LANES), generate


@_intrinsic
def prefetch(typing: Any, pointer: Any, index: Any) -> Any:
    """Ask for the cache line of ``pointer[index]``, which need not exist."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        line = builder.bitcast(builder.gep(args[0], [args[1]]), cgutils.voidptr_t)
        options = [cgutils.int32_t(x) for x in (0, 2, 1)]  # to read, into the second level, data
        kind = ir.FunctionType(ir.VoidType(), [x.type for x in (line, *options)])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [line, *options])

    return types.void(_POINTER, types.intp), generate

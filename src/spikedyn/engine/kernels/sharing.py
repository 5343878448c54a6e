"""How threads hand each other the parts of a step. `spikedyn.engine.team` gives the scheme."""

from typing import Any

from llvmlite import ir
from numba import types

from spikedyn.compiled.vectors import intrinsic
from spikedyn.engine.kernels.primitives import Integers, inlined

_FINISHED, _OFFERED, _TAKEN = range(3)
_PATIENCE = 200_000  # looks, after which the waiting thread lets the system run another


@intrinsic
def _read(typing_context: Any, state: Any) -> Any:
    """The state. Whatever was written before it was set can be read afterwards."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load_atomic(args[0], "acquire", 8, typ=ir.IntType(64))

    return types.int64(state), generate


@intrinsic
def _swap(typing_context: Any, state: Any, old: Any, new: Any) -> Any:
    """Set the state to `new` if it is `old`, in one move, and say whether it was."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.extract_value(builder.cmpxchg(*args, "acq_rel", "acquire"), 1)

    return types.boolean(state, types.int64, types.int64), generate


@intrinsic
def _write(typing_context: Any, state: Any, new: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store_atomic(args[1], args[0], "release", 8)

    return types.void(state, types.int64), generate


@inlined
def offer(state: Integers) -> None:
    _write(state, _OFFERED)


@inlined
def take(state: Integers) -> bool:
    return _read(state) == _OFFERED and _swap(state, _OFFERED, _TAKEN)


@inlined
def finish(state: Integers) -> None:
    _write(state, _FINISHED)


@inlined
def finished(state: Integers) -> bool:
    """Whether the part is finished, or soon becomes so."""
    looks = 0
    while looks < _PATIENCE and _read(state) != _FINISHED:
        looks += 1
    return looks < _PATIENCE

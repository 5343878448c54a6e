"""Operators that run in Python, in their place in the step."""

from collections.abc import Callable
from typing import Any

import numpy as np
from nengo.builder.operator import Operator, SimPyFunc
from nengo.builder.processes import SimProcess
from nengo.builder.signal import SignalDict
from nengo.exceptions import SimulationError
from nengo.utils.functions import function_name

from spikedyn.engine.opcodes import Op
from spikedyn.engine.origins import origin
from spikedyn.engine.table import Context, Table


def is_input(op: Operator) -> bool:
    """Whether the operator reads no signal but the time."""
    if isinstance(op, SimPyFunc):
        return op.x is None and op.output is not None
    return isinstance(op, SimProcess) and op.input is None


def in_python(
    context: Context, op: Operator, signals: SignalDict, diverged: Callable[[], None]
) -> Table:
    """Instructions that call the operator, and `diverged` first if its input is not finite."""
    table = Table(context, op)
    for signal in op.reads:
        x = SignalDict.__getitem__(signals, signal)
        if _is_vector(x):
            table.emit(Op.FINITE, x.size, x, call=diverged)
    if origin(op.make_step) == "nengo:SimPyFunc.make_step" and op.output is not None:
        t, x, y = (None if s is None else signals[s] for s in (op.t, op.x, op.output))
        if _is_vector(y):
            _function(table, op.fn, t, x, y)
            return table
    table.emit(Op.PYTHON, 0, call=op.make_step(signals, context.dt, context.rng))
    return table


def _is_vector(x: Any) -> bool:
    return isinstance(x, np.ndarray) and x.ndim == 1 and x.dtype == float and x.flags.c_contiguous


def _function(table: Table, function: Callable[..., Any], t: Any, x: Any, y: Any) -> None:
    """Most of Nengo's time in a node goes on checking the result, which a kernel does here."""
    result = np.zeros(y.shape)

    def call() -> None:
        if x is None:
            value = function() if t is None else function(t.item())
        else:
            value = function(x.copy()) if t is None else function(t.item(), x.copy())
        try:
            if isinstance(value, (str, bytes)):
                raise TypeError("NumPy would read text as a number")
            result[...] = value
        except (TypeError, ValueError) as cause:
            raise refusal(f"a value {value!r} of invalid type {type(value)!r}") from cause

    def refusal(what: str) -> SimulationError:
        return SimulationError(f"Function '{function_name(function)}' returned {what}")

    def refuse() -> None:
        raise refusal("non-finite value")

    table.emit(Op.PYTHON, 0, call=call)
    table.emit(Op.ACCEPT, y.size, result, y, call=refuse)

"""Inputs that need no Python in most steps: stored arrays, noise, and pure functions of time."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from math import isfinite
from typing import Any

import numpy as np
from nengo.builder.operator import SimPyFunc
from nengo.builder.processes import SimProcess
from nengo.builder.signal import SignalDict
from nengo.exceptions import ValidationError
from nengo.utils.functions import function_name

from spikedyn.engine.lowering import filters
from spikedyn.engine.opcodes import Op
from spikedyn.engine.origins import frozen, is_numpys, origin
from spikedyn.engine.table import (
    Table,
    Unsupported,
    constants,
    indices,
    instruction,
    require,
    require_floats,
)

_QUEUE_FLOATS, _QUEUE_STEPS = 2**15, 1024


class _Markable:
    """Stands for a method or an object, which may not take an attribute."""

    def __init__(self, function: Callable[[float], Any]) -> None:
        self.function, self.__name__ = function, function_name(function)

    def __call__(self, t: float) -> Any:
        return self.function(t)


def pure(function: Callable[[float], Any]) -> Callable[[float], Any]:
    """Mark a node's function of time as one that `Simulator` may evaluate ahead.

    Within one call of ``run``, its value must depend on the time alone, and calling it must
    change nothing. It may be called more than once for a step, but not for a time past the end
    of the run. Other simulators ignore the mark.

    Examples
    --------
    >>> import nengo
    >>> with nengo.Network():
    ...     ramp = nengo.Node(pure(lambda t: [t, 2 * t]))
    >>> ramp.size_out
    2
    """
    if not callable(function):
        raise ValidationError(f"must be a function of time, got {function!r}", attr="function")
    marked: Any = function if inspect.isfunction(function) else _Markable(function)
    marked._spikedyn_pure = marked  # not True, which a wrapper would inherit by `functools.wraps`
    return marked


def function(table: Table, op: SimPyFunc, signals: SignalDict) -> None:
    require(op.x is None, op.t is not None, op.output is not None)
    fn, y, time = op.fn, signals[op.output], table.context.time
    require(signals[op.t] is time)
    require_floats(y)

    def fill(rows: np.ndarray, times: np.ndarray) -> None:
        if isinstance(fn, np.ufunc):
            rows.T[...] = fn(times)
            return
        for i, t in enumerate(times.tolist()):
            if not isinstance(value := fn(t), (str, bytes)):
                rows[i] = value

    require(is_numpys(fn) or getattr(fn, "_spikedyn_pure", None) is fn)
    step = op.make_step(signals, table.dt, table.context.rng)

    def now() -> Any:
        if isinstance(value := fn(time.item()), float) and isfinite(value):
            return value
        step()
        return y

    _ahead(table, y, fill, now)


def process(table: Table, op: SimProcess, signals: SignalDict) -> None:
    """Nothing here may turn out unsupported once the process has taken its seed."""
    source, output = op.process, signals[op.output]
    state = {name: signals[signal] for name, signal in op.state.items()}
    require_floats(output)
    require(signals[op.t] is table.context.time, output.ndim == 1, output.flags.c_contiguous)
    require(getattr(source.make_step, "__self__", None) is source)
    y = np.zeros(output.shape) if op.mode == "inc" else output

    def start() -> tuple[Callable[[float], Any], dict[str, Any]]:
        """Nengo's step function, and the values that it has fixed."""
        step = source.make_step((0,), y.shape, table.dt, source.get_rng(table.context.rng), state)
        return step, dict(inspect.getclosurevars(step).nonlocals)

    match origin(source.make_step):
        case "nengo:PresentInput.make_step":
            require_floats(source.inputs)
            require(source.inputs.flags.c_contiguous, source.presentation_time > 0)
            _look_up(table, y, start()[1]["inputs"], source.presentation_time)
        case "nengo:WhiteSignal.make_step":
            _look_up(table, y, np.ascontiguousarray(start()[1]["signal"], dtype=float), 0)
        case "nengo:Piecewise.make_step":
            require(not any(map(callable, source.data.values())))
            _piecewise(table, y, *start())
        case "nengo:WhiteNoise.make_step":
            _noise(table, y, source, lambda white: table.assign(y, white), start)
        case "nengo:FilteredNoise.make_step":
            _noise(
                table, y, source, partial(filters.apply, table, source.synapse, state, y=y), start
            )
        case _:
            raise Unsupported
    if y is not output:
        table.assign(output, y, add=True)


def _look_up(table: Table, y: np.ndarray, rows: np.ndarray, seconds: float) -> None:
    p = constants(table.dt, float(seconds))
    table.emit(Op.LOOK_UP, y.size, y, rows, len(rows), table.context.time, p)


def _piecewise(table: Table, y: np.ndarray, step: Any, fixed: dict[str, Any]) -> None:
    dt, time = table.dt, table.context.time
    levels = np.array([np.zeros(y.shape), *fixed.get("yp", ())])

    def fill(rows: np.ndarray, times: np.ndarray) -> None:
        if "f" in fixed:
            rows[...] = fixed["f"](times)
        else:
            rows[...] = levels[np.searchsorted(fixed["tp"], times + 0.5 * dt)]

    _ahead(table, y, fill, lambda: step(time.item()))


def _queue(y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Room for the coming values of `y`, and the empty queue of them."""
    rows = np.zeros((min(_QUEUE_STEPS, _QUEUE_FLOATS // max(y.size, 1) + 1), *y.shape))
    return rows, indices([rows.ctypes.data, 0, 0])


def _ahead(table: Table, y: np.ndarray, fill: Any, now: Callable[[], Any]) -> None:
    """Play what `fill` writes. A step that it fails at is left to `now`, which raises in time."""
    (rows, queue), context = _queue(y), table.context

    def refill() -> None:
        ready, coming = 0, rows[: context.steps_left()]
        if len(coming) > 4:
            coming.fill(np.nan)
            with suppress(Exception):
                fill(coming, (context.clock + np.arange(len(coming))) * context.dt)
            finite = np.isfinite(coming).reshape(len(coming), -1).all(axis=1)
            ready = len(coming) if finite.all() else int(finite.argmin())
        if not ready:
            rows[0], ready = now(), 1
        queue[1:] = 0, ready

    table.opening.append(instruction(Op.FILL, 2, queue[1:], constants(0)))
    table.emit(Op.PLAY, y.size, y, queue, call=refill)


def _noise(
    table: Table, y: np.ndarray, source: Any, use: Callable[[np.ndarray], None], start: Any
) -> None:
    """Draw many steps at once, which gives the same numbers. Those left over wait their turn."""
    require(origin(source.get_rng) == "nengo:Process.get_rng")  # else others may draw from it too
    dist, scale = source.dist, 1 / np.sqrt(table.dt) if source.scale else 1
    match origin(dist.sample):
        case "nengo:Gaussian.sample":
            frozen(dist, "mean", "std")
        case "nengo:Uniform.sample":
            require(not frozen(dist, "low", "high", "integer")[2])
        case _:
            raise Unsupported
    (rows, queue), white = _queue(y), np.zeros(y.shape)

    def refill() -> None:
        np.multiply(scale, dist.sample(n=len(rows), d=y.size, rng=rng), out=rows)
        queue[1:] = 0, len(rows)

    table.emit(Op.PLAY, y.size, white, queue, call=refill)
    use(white)
    rng = start()[1]["rng"]

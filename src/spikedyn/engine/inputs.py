"""Nodes and processes that depend on time alone, evaluated a block of steps ahead."""

import inspect
from collections.abc import Callable
from typing import Any

import nengo
import numpy as np
from nengo.builder.operator import Operator, SimPyFunc
from nengo.builder.processes import SimProcess
from nengo.builder.signal import SignalDict
from nengo.exceptions import SimulationError
from nengo.utils.functions import function_name

from spikedyn.engine.kernels.loop import Op
from spikedyn.engine.table import Table, indices

_SELF_CONTAINED = (
    nengo.processes.BrownNoise,
    nengo.processes.FilteredNoise,
    nengo.processes.PresentInput,
    nengo.processes.WhiteNoise,
    nengo.processes.WhiteSignal,
)


def is_input(op: Operator) -> bool:
    """Whether the operator reads no signal but the time."""
    if type(op) is SimPyFunc:
        return op.x is None and op.t is not None and op.output is not None
    return type(op) is SimProcess and op.input is None


def is_self_contained(op: Operator) -> bool:
    """Whether an input runs none of the user's code, which might read what other code writes."""
    return type(getattr(op, "process", None)) in _SELF_CONTAINED


class Input:
    """One input's values for the coming block."""

    def __init__(self, table: Table, op: Operator, signals: SignalDict) -> None:
        self.op, self.dt = op, table.dt
        output = signals[op.output]
        self.rows = np.zeros((0, *output.shape))
        self.size = output.size
        self._stored: np.ndarray | None = None
        self._cursor, current = indices([0]), np.zeros(output.shape)
        table.emit(Op.PLAY, output.size, current, self._cursor)
        table.assign(output, current, add=getattr(op, "mode", "") == "inc")

    def reset(self, signals: SignalDict, rng: np.random.RandomState) -> None:
        """Start again, taking from `rng` just what Nengo's operator would."""
        op = self.op
        if type(op) is SimPyFunc:
            self.function: Callable[[float], Any] = op.fn
            return
        state = {name: signals[signal] for name, signal in op.state.items()}
        self.function = op.process.make_step(
            (0,), op.output.shape, self.dt, op.process.get_rng(rng), state
        )
        self._stored = _stored_rows(op.process, self.function)

    def rewind(self, steps: int) -> None:
        """Make room for a block, and play from its start."""
        if len(self.rows) < steps:
            self.rows = np.zeros((steps, *self.rows.shape[1:]))
        self._cursor[0] = self.rows.ctypes.data

    def look_up(self, times: np.ndarray) -> bool:
        """Fill the block at once, if the input plays a stored array."""
        if self._stored is None:
            return False
        process = self.op.process
        if type(process) is nengo.processes.PresentInput:
            shown = (times - self.dt) / float(process.presentation_time) + 1e-7
        else:
            shown = np.round(times / self.dt)
        self.rows[: len(times)] = self._stored[shown.astype(int) % len(self._stored)]
        return True


def _stored_rows(process: nengo.Process, step: Callable[[float], Any]) -> np.ndarray | None:
    """The array that one of Nengo's processes plays; a white signal keeps it in its closure."""
    if type(process) is nengo.processes.PresentInput:
        return process.inputs.reshape(len(process.inputs), -1)
    if type(process) is nengo.processes.WhiteSignal:
        return inspect.getclosurevars(step).nonlocals.get("signal")
    return None


def evaluate(inputs: list[Input], times: np.ndarray) -> tuple[int, Exception | None]:
    """Fill a block. Returns how many steps are ready, and the error that ended it early, if any.

    Functions are called in Nengo's order, step by step, since they may share a generator.
    """
    for source in inputs:
        source.rewind(len(times))
    called = [(source.rows, source.function) for source in inputs if not source.look_up(times)]
    ready, error = len(times), None
    try:
        for i, t in enumerate(times.tolist() if called else ()):
            for rows, function in called:
                value = function(t)
                try:
                    rows[i] = value
                except (TypeError, ValueError) as cause:
                    raise _refusal(
                        function, f"a value {value!r} of invalid type {type(value)!r}"
                    ) from cause
    except Exception as raised:
        ready, error = i, raised
    for source in inputs:
        if type(source.op) is SimPyFunc and not (finite := np.isfinite(source.rows[:ready])).all():
            ready, error = (
                int(np.argwhere(~finite)[0, 0]),
                _refusal(source.function, "non-finite value"),
            )
    return ready, error


def _refusal(function: Callable[[float], Any], what: str) -> Exception:
    return SimulationError(f"Function '{function_name(function)}' returned {what}")

"""A built model as a table of instructions, and the running of it."""

import time
from collections.abc import Callable, Sequence

import numpy as np
from nengo.builder import Model
from nengo.builder.operator import Operator
from nengo.builder.signal import SignalDict

from spikedyn.engine import inputs
from spikedyn.engine.kernels.loop import WIDTH, Op, walk
from spikedyn.engine.lowering import lower
from spikedyn.engine.recording import Recorder
from spikedyn.engine.table import Table, aligned, indices, require, require_floats

_BLOCK_SECONDS = 0.05  # short enough for the progress bar and for Ctrl-C
_BLOCK_FLOATS = 2**18


def _align(signals: SignalDict) -> None:
    """Move each signal that changes to the start of a cache line, where vectors load fastest."""
    views = [signal for signal in signals if signal.is_view and not signal.base.readonly]
    for signal in views:
        del signals[signal]
    for signal, value in signals.items():
        if not signal.readonly and isinstance(value, np.ndarray) and value.dtype == np.float64:
            dict.__setitem__(signals, signal, aligned(value))
    for signal in views:
        signals.init(signal)


class Program:
    """The compiled form of `operators`, which work on Nengo's own `signals` in place.

    Attributes
    ----------
    uncompiled : list of Operator
        Those that Nengo's code runs, between instructions.
    """

    def __init__(self, model: Model, operators: Sequence[Operator], signals: SignalDict) -> None:
        _align(signals)
        self._signals, self._operators, self._clock = signals, operators, signals[model.step]
        probed = {probe: signals[model.sig[probe]["in"]] for probe in model.probes}
        require_floats(signals[model.time], *probed.values())
        require(self._clock.dtype == np.int64)

        self._table = table = Table(model.dt, {x.base for op in operators for x in op.reads})
        code: dict[Operator, list[list[int]]] = {}
        for op in operators:
            table.rows = []
            if lower(table, op, signals):
                code[op] = table.rows
        self.uncompiled = [op for op in operators if op not in code and not inputs.is_input(op)]

        table.rows = []
        self._inputs: dict[Operator, inputs.Input] = {}
        for position, op in enumerate(operators):
            if op in code:
                table.rows += code[op]
            # Uncompiled code may write what an input function reads, as in a closed loop.
            elif inputs.is_input(op) and (inputs.is_self_contained(op) or not self.uncompiled):
                self._inputs[op] = inputs.Input(table, op, signals)
            else:
                table.emit(Op.PYTHON, position)
        self._recorders = [Recorder(table, probe, x, model.params) for probe, x in probed.items()]
        self._rows, self._closing = indices(table.rows), indices(table.closing).reshape(-1, WIDTH)
        self._longest = max(1, _BLOCK_FLOATS // (1 + sum(x.size for x in self._inputs.values())))

    def reset(self, rng: np.random.RandomState) -> None:
        """Make every operator's step function, so that seeds are dealt as Nengo deals them."""
        self._steps: dict[int, Callable[[], None]] = {}
        for position, op in enumerate(self._operators):
            if op in self._inputs:
                self._inputs[op].reset(self._signals, rng)
            else:
                self._steps[position] = op.make_step(self._signals, self._table.dt, rng)

    def run(self, steps: int, advanced: Callable[[int], None]) -> None:
        """Take `steps` steps, calling `advanced` with the length of each block of them."""
        for recorder in self._recorders:
            recorder.reserve(steps)
        block = 16
        while steps > 0:
            block, started = min(block, steps, self._longest), time.perf_counter()
            with np.errstate(invalid="raise", divide="ignore"):
                self._run_block(block)
            advanced(block)
            steps -= block
            block *= 4 if time.perf_counter() - started < _BLOCK_SECONDS / 4 else 1

    def _run_block(self, steps: int) -> None:
        step = int(self._clock) + 1
        times = np.arange(step, step + steps) * self._table.dt
        ready, error = inputs.evaluate(list(self._inputs.values()), times)
        last, row = step + ready - 1, -1
        try:
            while True:
                row, step = walk(self._rows, row + 1, step, last)
                if step > last:
                    break
                self._steps[self._table.rows[row][1]]()
        finally:
            walk(self._closing, 0, step, step)
            undefined = [recorder.probe for recorder in self._recorders if not recorder.publish()]
        if error:
            raise error
        if undefined:
            raise FloatingPointError(f"{undefined[0]} is NaN by step {last}: the model diverged")

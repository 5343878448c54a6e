"""A built model, translated into instructions that the compiled loop can run."""

import threading
from collections.abc import Mapping, Sequence
from typing import Any

import nengo
import numpy as np
from nengo.builder import Model
from nengo.builder.operator import Operator
from nengo.builder.signal import Signal, SignalDict

from spikedyn.engine import lowering, merging
from spikedyn.engine.divergence import Watch
from spikedyn.engine.lowering import nodes
from spikedyn.engine.memory import Signals
from spikedyn.engine.opcodes import Op
from spikedyn.engine.recording import Recording
from spikedyn.engine.routine import Routine
from spikedyn.engine.table import Instruction, Table, Unsupported, instruction


class Program:
    """The compiled form of a model from one reset to the next. It works on `signals` in place.

    Parameters
    ----------
    order, graph
        Nengo's order of the operators, and for each of them those that must come after it.
    merge : bool
        Whether neurons that stay in Python may be stepped together.

    Attributes
    ----------
    in_python : list of Operator
        The operators for which the loop returns to Python at every step.
    """

    def __init__(
        self,
        model: Model,
        order: Sequence[Operator],
        graph: Mapping[Operator, Any],
        signals: Signals,
        rng: np.random.RandomState,
        merge: bool,
    ) -> None:
        self._model, self._lent = model, signals.lent
        self._signals = own = SignalDict(signals)  # looking up here lends nothing
        self._context = context = lowering.context(model, order, own, rng)
        self._watch = watch = Watch(model, signals, context.clock)
        self._tables: dict[Operator, Table] = {}
        self.in_python = []
        for op in order:
            if (table := lowering.lower(context, op, own)) is None:
                self.in_python.append(op)
                table = nodes.in_python(context, op, signals, watch.report)
            elif not nodes.is_input(op):
                for signal in (*op.sets, *op.incs, *op.updates):
                    watch.add(signal)
            self._tables[op] = table

        self._rows: list[Instruction] = []
        self._slots: dict[Operator, range] = {}
        mergeable = self.in_python if merge else []
        for turn in merging.schedule(order, graph, mergeable, own, model.dt):
            table = merging.merged(context, turn, own) if turn[1:] else self._tables[turn[0]]
            self._slots[turn[0]] = range(len(self._rows), len(self._rows) + len(table.rows))
            self._rows += table.rows

        vectors = signals.vectors
        self._check = Routine([instruction(Op.FINITE, vectors.size, vectors, call=watch.report)])
        self._bare = self._recording = Routine(self._rows)
        self._probed: list[tuple[nengo.Probe, float | None]] | None = None
        self._thread: int | None = None
        self._link_checks(order)

    def _link_checks(self, new: Sequence[Operator]) -> None:
        Routine(row for op in new for row in self._tables[op].opening).run()  # takes the checksums
        self._context.outdated.clear()
        tables = self._tables.values()
        self._opening = Routine(row for table in tables for row in table.opening)
        self._closing = Routine(row for table in tables for row in table.closing)
        self._assumed = {table.assumed for table in tables if table.assumed}

    def _lower_again(self, ops: list[Operator]) -> None:
        for op in ops:
            table = lowering.lower_again(self._tables[op], self._signals)
            self._tables[op], slot = table, self._slots[op]
            rows = table.rows + [instruction(Op.SKIP, 0)] * (len(slot) - len(table.rows))
            assert len(rows) == len(slot), op
            self._rows[slot.start : slot.stop] = rows
            self._bare.replace(slot.start, rows)
            self._recording.replace(slot.start, rows)
        self._link_checks(ops)

    def _expose(self, signals: set[Signal]) -> None:
        """Stop using copies of `signals`, because the user's code can change them in mid-run."""
        self._closing.run()
        self._context.exposed |= signals
        self._lower_again([op for op, table in self._tables.items() if table.assumed in signals])

    def lend(self, signal: Signal) -> None:
        """Take note that the user has looked up a signal, perhaps from inside a node."""
        if self._thread == threading.get_ident() and signal in self._assumed:
            self._expose({signal})

    def open(self) -> None:
        """Catch up with whatever the user has changed since the last run."""
        self._opening.run()
        if self._context.outdated:
            self._lower_again(list(self._context.outdated))
        if self.in_python and (reachable := self._assumed & self._lent):
            self._expose(reachable)

    def step(self) -> None:
        """Take a step, and leave the probes to Nengo."""
        self.open()
        self._run(self._bare, 1, 1)

    def take_probes(self, recording: Recording) -> bool:
        """Prepare to record the model's present probes. Return False if one is not of floats."""
        probed = [(probe, probe.sample_every) for probe in self._model.probes]
        if probed != self._probed:
            table = Table(self._context)
            try:
                recording.lower(table, self._model, self._signals)
            except Unsupported:
                return False
            self._probed, self._recording = probed, Routine(self._rows + table.rows)
        recording.take(self._model.params)
        return True

    def run(self, steps: int, planned: int) -> int:
        """Take and record `steps` of the `planned` steps. Return how many ran before any `stop`."""
        with np.errstate(invalid="raise", divide="ignore"):
            return self._run(self._recording, steps, planned)

    def _run(self, routine: Routine, steps: int, planned: int) -> int:
        if self._thread is not None:
            raise nengo.exceptions.SimulationError("Cannot run a simulator that is running.")
        self._context.last[0] = self._context.clock.item() + planned
        try:
            self._thread = threading.get_ident()
            taken = routine.run(steps)
        finally:
            self._thread = None
            self._closing.run()
        self._check.run()
        return taken

    def stop(self) -> None:
        """End `run` once the present step is complete."""
        self._recording.stop()

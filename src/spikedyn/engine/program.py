"""A built model, translated into instructions that the compiled loop can run."""

import threading
from collections.abc import Mapping, Sequence
from typing import Any

import nengo
import numpy as np
from nengo.builder import Model
from nengo.builder.operator import Operator
from nengo.builder.signal import Signal, SignalDict

from spikedyn.engine import lowering, merging, stages
from spikedyn.engine.divergence import Watch
from spikedyn.engine.edits import Checks
from spikedyn.engine.lowering import nodes
from spikedyn.engine.memory import Signals
from spikedyn.engine.opcodes import Op
from spikedyn.engine.recording import Recording
from spikedyn.engine.routine import Routine
from spikedyn.engine.table import Instruction, Table, Unsupported, instruction
from spikedyn.engine.team import Team


class Program:
    """The compiled form of a model from one reset to the next. It works on `signals` in place.

    Parameters
    ----------
    order, graph
        Nengo's order of the operators, and for each of them those that must come after it.
    merge : bool
        Whether neurons that stay in Python may be stepped together.
    threads : int
        The most threads that may share a step.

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
        threads: int = 1,
    ) -> None:
        self._model, self._lent, self._seen = model, signals.lent, signals.seen
        self._signals = own = SignalDict(dict.items(signals))  # looking up here lends nothing
        self._context = context = lowering.context(model, order, own, rng)
        self._watch = watch = Watch(model, signals, context.clock)
        self._tables: dict[Operator, Table] = {}
        self.in_python = []
        computed: list[Signal] = []
        for op in order:
            if (table := lowering.lower(context, op, own)) is None:
                self.in_python.append(op)
                table = nodes.in_python(context, op, signals, watch.report)
            elif not nodes.is_input(op):
                computed += (*op.sets, *op.incs, *op.updates)
            self._tables[op] = table
        watch.add(computed)

        mergeable = self.in_python if merge else []
        turns = {
            turn[0]: merging.merged(context, turn, own) if turn[1:] else self._tables[turn[0]]
            for turn in merging.schedule(order, graph, mergeable, own, model.dt)
        }
        self._team = team = Team(threads)
        self._rows: list[Instruction] = []
        self._slots: dict[Operator, range] = {}
        for stage in stages.divide(turns, graph, threads):
            for part in team.share(stage, self._rows):
                for op in part:
                    start = len(self._rows)
                    self._rows += turns[op].rows
                    self._slots[op] = range(start, len(self._rows))

        vectors = signals.vectors
        self._check = Routine([instruction(Op.FINITE, vectors.size, vectors, call=watch.report)])
        self._bare: Routine | None = None
        self._recording: Routine | None = None
        self._probed: list[tuple[nengo.Probe, float | None]] | None = None
        self._thread: int | None = None
        self._link_checks(order)

    def _link_checks(self, new: Sequence[Operator]) -> None:
        Routine(row for op in new for row in self._tables[op].opening).run()  # takes the checksums
        self._context.outdated.clear()
        self._checks = Checks(self._tables.values(), self._model, self._signals, self._seen)

    def _lower_again(self, ops: list[Operator]) -> None:
        self._team.dismiss()
        for op in ops:
            table = lowering.lower_again(self._tables[op], self._signals)
            self._tables[op], slot = table, self._slots[op]
            rows = table.rows + [instruction(Op.SKIP, 0)] * (len(slot) - len(table.rows))
            assert len(rows) == len(slot), op
            self._rows[slot.start : slot.stop] = rows
            for routine in filter(None, (self._bare, self._recording)):
                routine.replace(slot.start, rows)
        self._link_checks(ops)

    def _expose(self, signals: set[Signal]) -> None:
        """Stop using copies of `signals`, because the user's code can change them in mid-run."""
        self._checks.close()
        self._context.exposed |= signals
        self._lower_again([op for op, table in self._tables.items() if table.assumed in signals])

    def see(self, signal: Signal) -> None:
        """Take note that the user has looked up a signal, perhaps from inside a node."""
        self._checks.see(signal)
        inside = self._thread == threading.get_ident()
        if inside and signal in self._checks.assumed and signal in self._lent:
            self._expose({signal})

    def open(self, thorough: bool = True) -> None:
        """Catch up with whatever the user has changed since the last run."""
        self._checks.open(thorough)
        if self._context.outdated:
            self._lower_again(list(self._context.outdated))
        if self.in_python and (reachable := self._checks.assumed & self._lent):
            self._expose(reachable)

    def step(self) -> None:
        """Take a step, and leave the probes to Nengo."""
        self.open(thorough=False)
        self._bare = self._bare or Routine(self._rows)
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
        assert self._recording
        with np.errstate(invalid="raise", divide="ignore"):
            return self._run(self._recording, steps, planned)

    def _run(self, routine: Routine, steps: int, planned: int) -> int:
        if self._thread is not None:
            raise nengo.exceptions.SimulationError("Cannot run a simulator that is running.")
        self._context.last[0] = self._context.clock.item() + planned
        try:
            self._thread = threading.get_ident()
            if steps > 1:
                self._team.call_in(self._rows)
            taken = routine.run(steps)
        finally:
            self._thread = None
            self._team.send_home()
            self._checks.close()
        self._check.run()
        return taken

    def stop(self) -> None:
        """End `run` once the present step is complete."""
        if self._recording:
            self._recording.stop()

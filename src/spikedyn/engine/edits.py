"""Noticing the user's edits to matrices that the compiled loop has copied."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from nengo.builder import Model
from nengo.builder.signal import Signal, SignalDict

from spikedyn.engine.routine import Routine
from spikedyn.engine.table import Table

_LARGE = 2**15  # elements; checking fewer takes less time than a call from Python
_STEPS_UNCHECKED = 256


class Checks:
    """The instructions of some tables that run as each call of the simulator opens and closes.

    To check a matrix is to read it all, which can take ten times as long as a step. So a single
    step skips a large matrix that the user has neither looked up nor unlocked.

    Attributes
    ----------
    assumed : set of Signal
        The signals that the tables assume nothing else will change.
    """

    def __init__(
        self, tables: Iterable[Table], model: Model, signals: SignalDict, seen: set[Signal]
    ) -> None:
        self._tables = [table for table in tables if table.opening or table.closing]
        self.assumed = {table.assumed for table in self._tables if table.assumed}
        self._unseen: dict[Signal, Any] = {}
        for signal in self.assumed - seen:
            value = signals[signal]
            if isinstance(value, np.ndarray) and value.size >= _LARGE:
                self._unseen[signal] = value
        for named in model.sig.values() if self._unseen else ():
            self._unseen.pop(named.get("encoders"), None)  # Nengo leaves these unlocked
        self._steps = 0
        self._link()

    def _link(self) -> None:
        seen = [table for table in self._tables if table.assumed not in self._unseen]
        self._opening = Routine(row for table in seen for row in table.opening)
        self._closing = Routine(row for table in seen for row in table.closing)
        # A matrix that changes belongs to the simulator, and can be reached only by looking it up.
        fixed = {signal: value for signal, value in self._unseen.items() if signal.readonly}
        self._locked = list(fixed.values())
        self._thorough = Routine(
            row for table in self._tables if table.assumed in fixed for row in table.opening
        )

    def see(self, signal: Signal) -> None:
        """Bring a signal up to date as the user looks it up, and check it from now on."""
        if self._unseen.pop(signal, None) is not None:
            Routine(row for t in self._tables if t.assumed is signal for row in t.closing).run()
            self._link()

    def open(self, thorough: bool) -> None:
        """Look for edits, which each table then reports to its context."""
        self._opening.run()
        if self._locked:
            self._steps = 0 if thorough else (self._steps + 1) % _STEPS_UNCHECKED
            if not self._steps or any(value.flags.writeable for value in self._locked):
                self._thorough.run()

    def close(self) -> None:
        """Update the signals that only the user reads."""
        self._closing.run()

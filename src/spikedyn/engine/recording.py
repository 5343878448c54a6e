"""Probed data, written by the compiled loop straight into arrays."""

from math import ceil
from typing import Any

import nengo
import numpy as np

from spikedyn.engine.kernels.loop import Op
from spikedyn.engine.table import Table, constants, indices


class Recorder:
    """One probe's samples. ``data[probe]`` is a read-only view of those taken so far."""

    def __init__(
        self, table: Table, probe: nengo.Probe, signal: np.ndarray, data: dict[Any, Any]
    ) -> None:
        self.probe, self._data = probe, data
        self._period = 1 if probe.sample_every is None else probe.sample_every / table.dt
        self._rows = self._taken = np.zeros((0, *signal.shape))
        self._cursor = indices([0])
        if not signal.flags.c_contiguous:
            packed = np.zeros(signal.shape)
            table.assign(packed, signal)
            signal = packed
        self._row_bytes = signal.nbytes
        table.emit(Op.RECORD, signal.size, self._cursor, signal, constants(self._period))

    def reserve(self, steps: int) -> None:
        """Make room for the samples of `steps` more steps."""
        taken = self._data[self.probe]
        needed = len(taken) + min(steps, ceil(steps / self._period) + 2)
        # Cleared data gets a new array, which leaves the caller's old views as they were.
        if taken is not self._taken or needed > len(self._rows):
            self._rows = np.empty((max(needed, len(taken) * 3 // 2), *self._rows.shape[1:]))
            if len(taken):
                self._rows[: len(taken)] = taken
            self._start = self._rows.ctypes.data
            self._cursor[0] = self._start + len(taken) * self._row_bytes
            self._taken = taken

    def publish(self) -> bool:
        """Show the new samples, and say whether the last is a number throughout."""
        count = (int(self._cursor[0]) - self._start) // max(self._row_bytes, 1)
        if count == len(self._taken):
            return True
        self._data[self.probe] = self._taken = self._rows[:count]
        self._taken.flags.writeable = False
        return not np.isnan(self._taken[-1]).any()

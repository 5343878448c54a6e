"""Probed data, written by the compiled loop straight into arrays that grow."""

from collections.abc import Callable, Iterable, MutableSequence
from functools import partial
from math import ceil
from typing import Any

import nengo
import numpy as np
from nengo.builder import Model
from nengo.builder.signal import SignalDict
from nengo.simulator import SimulationData

from spikedyn.engine.opcodes import Op
from spikedyn.engine.table import Table, constants, indices, require_floats

_FIRST_FLOATS = 2**17


class Samples(MutableSequence):
    """One probe's samples: the list that Nengo would keep, held in one array."""

    def __init__(self, shape: tuple[int, ...]) -> None:
        self._shape, self._queue = shape, indices([0, 0, 0])
        self.clear()

    def _move(self, kept: Any, room: int) -> None:
        """Start a new array, which leaves the views that callers hold as they were."""
        rows = np.empty((room, *self._shape))
        if len(kept):
            rows[: len(kept)] = kept
        self._queue[:], self._rows = (rows.ctypes.data, len(kept), room), rows

    def _grow(self, steps_left: Callable[[], int], period: float) -> None:
        # Rising by factors of 4 to just what the run needs wastes no room, and copies little.
        room = len(self) + ceil(steps_left() / max(period, 1)) + 1
        while room // 4 > len(self) and room * np.prod(self._shape) > _FIRST_FLOATS:
            room //= 4
        self._move(self[:], max(room, len(self) * 3 // 2))

    def record(self, table: Table, signal: np.ndarray, sample_every: float | None) -> None:
        """Append the instructions that sample `signal`."""
        context, period = table.context, 1 if sample_every is None else sample_every / table.dt
        operands = table.packed(signal), self._queue, constants(period), context.clock
        grow = partial(self._grow, context.steps_left, period)
        table.emit(Op.RECORD, signal.size, *operands, call=grow)

    def array(self) -> np.ndarray:
        """A read-only view of the samples so far."""
        view = self[:] if len(self) else np.zeros(0)
        view.flags.writeable = False
        return view

    def clear(self) -> None:
        self._move([], 0)

    def append(self, value: Any) -> None:
        count = len(self)
        if count == len(self._rows):
            self._move(self._rows, count * 3 // 2 + 1)
        self._rows[count], self._queue[1] = value, count + 1

    def extend(self, values: Iterable[Any]) -> None:
        added = np.asarray(values if hasattr(values, "__len__") else list(values))
        if len(added):
            self._move(self[:], count := len(self) + len(added))
            self._rows[len(self) :], self._queue[1] = added, count

    def insert(self, index: int, value: Any) -> None:
        self._move(np.insert(self[:], index, value, axis=0), len(self) + 1)

    def __len__(self) -> int:
        return self._queue.item(1)

    def __getitem__(self, index: Any) -> Any:
        return self._rows[: len(self)][index]

    def __setitem__(self, index: Any, value: Any) -> None:
        rows = list(self[:])
        rows[index] = value
        self._move(rows, len(rows))

    def __delitem__(self, index: Any) -> None:
        kept = np.delete(self[:], index, axis=0)
        self._move(kept, len(kept))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        return np.array(self.array(), dtype, copy=copy)

    def __reduce__(self) -> tuple[Any, ...]:
        return np.asarray, (self.array(),)  # the queue's address means nothing in a copy

    def __repr__(self) -> str:
        return repr(list(self[:]))


class Recording:
    """The probed data of a simulator, and how far it has run.

    Attributes
    ----------
    step, time : ndarray
        The number and the time of the last step that was completed.
    """

    def __init__(self) -> None:
        self.step, self.time = np.zeros((), dtype=np.int64), np.zeros(())
        self._samples: dict[nengo.Probe, Samples] = {}

    def lower(self, table: Table, model: Model, signals: SignalDict) -> None:
        """Append the instructions that end a step."""
        table.emit(Op.COPY, 1, self.step, table.context.clock)
        table.emit(Op.COPY, 1, self.time, table.context.time)
        for probe in model.probes:
            value = signals[model.sig[probe]["in"]]
            require_floats(value)
            samples = self._samples.setdefault(probe, Samples(value.shape))
            samples.record(table, value, probe.sample_every)

    def take(self, data: dict[Any, Any]) -> None:
        """Move into `Samples` the probed data that Nengo or the user has put in something else."""
        for probe, samples in self._samples.items():
            if data.get(probe, samples) is not samples:
                samples.clear()
                samples.extend(data[probe])
                data[probe] = samples


class Data(SimulationData):
    """``sim.data``, which gives arrays for `Samples` as Nengo's does for lists."""

    on_look: Callable[[Any], None] | None = None
    """What to call with each object whose built parameters the user looks up."""

    def __getitem__(self, key: Any) -> Any:
        if isinstance(value := self.raw[key], Samples):
            return value.array()
        if self.on_look:
            self.on_look(key)
        return super().__getitem__(key)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"on_look": None}

"""Threads that help with a step.

The main thread's instructions cover the whole step. On reaching a shared stage, it offers the
stage's parts, runs each that no helper has taken, and waits for the others. A helper walks around
its own parts, looking for one on offer. So a helper that is absent or late costs only time.
"""

import threading
import time
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from spikedyn.compiled.memory import aligned_zeros
from spikedyn.engine.opcodes import LANES, Op
from spikedyn.engine.routine import Routine
from spikedyn.engine.table import Instruction, instruction

_LOOKS = 200_000  # after which a helper lets the system run something else


class Team:
    """The helpers of the main thread, of which there are ``threads - 1``."""

    def __init__(self, threads: int) -> None:
        self._parts: list[list[slice]] = [[] for _ in range(threads - 1)]
        self._states: list[Any] = []
        self._routines: list[Routine] | None = None
        self._working: list[threading.Thread] = []

    def share(self, stage: Sequence[Any], rows: list[Instruction]) -> Iterator[Any]:
        """Yield each part of a stage when its instructions should be appended to `rows`."""
        own, *others = stage
        states = aligned_zeros((len(others), LANES), "int64") if others else ()  # a line for each
        self._states.extend(states)
        rows += [instruction(Op.OFFER, 0, state) for state in states]
        yield own
        for part, state, places in zip(others, states, self._parts, strict=False):
            start = len(rows)
            rows.append(instruction(Op.SKIP, 0))
            yield part
            rows.append(instruction(Op.FINISH, 0, state))
            rows[start] = instruction(Op.TAKE, len(rows) - start - 1, state)
            places.append(slice(start, len(rows)))
        rows += [instruction(Op.AWAIT, 0, state, call=partial(time.sleep, 0)) for state in states]

    def call_in(self, rows: list[Instruction]) -> None:
        """Start the helpers. They leave to the main thread any part that calls Python."""
        if self._routines is None:
            parts = [[rows[place] for place in places] for places in self._parts if places]
            self._routines = [
                Routine(row for part in own if not any(x.call for x in part) for row in part)
                for own in parts
            ]
        for state in self._states:  # an exception may have left a part on offer
            state.fill(0)
        for routine in self._routines:
            helper = threading.Thread(target=self._help, args=(routine, self._working), daemon=True)
            self._working.append(helper)
            helper.start()

    def _help(self, routine: Routine, shift: list[threading.Thread]) -> None:
        while self._working is shift:
            routine.run(_LOOKS)
            time.sleep(0)

    def send_home(self) -> None:
        """Stop the helpers, each of which first completes the part that it has taken."""
        if self._working:
            helpers, self._working = self._working, []
            for helper, routine in zip(helpers, self._routines or (), strict=False):
                while helper.is_alive():
                    routine.stop()
                    helper.join(1e-4)

    def dismiss(self) -> None:
        """Stop the helpers and forget their instructions, because some are about to change."""
        self.send_home()
        self._routines = None

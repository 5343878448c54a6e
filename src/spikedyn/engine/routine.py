"""A list of instructions that can be run."""

from collections.abc import Iterable
from typing import Any

from spikedyn.engine import native
from spikedyn.engine.opcodes import ASKED, LEFT, ROW, WIDTH
from spikedyn.engine.table import Instruction, indices


class Routine:
    """Instructions for the compiled loop, which returns to Python for those that ask."""

    def __init__(self, instructions: Iterable[Instruction]) -> None:
        self._instructions = list(instructions)
        self._calls: list[Any] = [row.call for row in self._instructions]
        self._table = indices([row.words for row in self._instructions]).reshape(-1, WIDTH)
        control = indices([self._table.ctypes.data, len(self._table), 0, 0, 0])
        self._control, self._walk = control.data, native.bound("loop.walk", control.ctypes.data)
        self._cancelled = 0

    def replace(self, first: int, instructions: list[Instruction]) -> None:
        """Overwrite rows from `first` on. One of the routine's own calls may do so."""
        for i, row in enumerate(instructions, first):
            self._table[i], self._instructions[i], self._calls[i] = row.words, row, row.call

    def run(self, passes: int = 1) -> int:
        """Run all the instructions `passes` times, or until `stop`. Return the passes made."""
        control, walk, calls = self._control, self._walk, self._calls
        if not calls:
            return passes
        self._cancelled, control[ROW], control[LEFT] = 0, 0, passes
        while True:
            walk()
            if (row := control[ASKED]) < 0:
                return passes - self._cancelled
            calls[row]()

    def stop(self) -> None:
        """Make the present pass the last."""
        if self._control[LEFT] > 1:
            self._cancelled, self._control[LEFT] = self._control[LEFT] - 1, 1

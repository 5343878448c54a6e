"""Writing instructions. The kernels check nothing, so all that makes them safe is here."""

from typing import Any

import numpy as np
from nengo.builder.signal import Signal

from spikedyn.engine.kernels.loop import WIDTH, Op


class Unsupported(Exception):
    """An operator has no compiled form, and Nengo's own code must run it."""


def constants(*values: Any) -> np.ndarray:
    """Numbers and arrays, end to end, as an operand."""
    return np.hstack(values).astype(float)


def indices(values: Any) -> np.ndarray:
    """Integers, as an operand."""
    return np.ascontiguousarray(values, dtype=np.int64)


def aligned(values: np.ndarray) -> np.ndarray:
    """A contiguous copy that starts on a cache line."""
    spare = np.empty(values.size + 7)
    copy = spare[-spare.ctypes.data % 64 // 8 :][: values.size].reshape(values.shape)
    copy[...] = values
    return copy


def require(*conditions: Any) -> None:
    """Leave the operator to Nengo unless all hold."""
    if not all(conditions):
        raise Unsupported


def require_floats(*arrays: Any) -> None:
    """Leave the operator to Nengo unless all are float64 arrays."""
    require(*(isinstance(array, np.ndarray) and array.dtype == np.float64 for array in arrays))


class Table:
    """Instructions, with the arrays that they point into kept alive.

    Attributes
    ----------
    rows
        Run at every step.
    closing
        Run before control returns to the user, to bring up to date what no operator reads.
    read
        The signals that some operator does read.
    """

    def __init__(self, dt: float, read: set[Signal]) -> None:
        self.dt, self.read = dt, read
        self.rows: list[list[int]] = []
        self.closing: list[list[int]] = []
        self._operands: list[np.ndarray] = []

    def emit(self, op: Op, length: int, *operands: np.ndarray | int) -> None:
        """Append an instruction. An array, which must be contiguous, stands for its address."""
        arrays = [operand for operand in operands if isinstance(operand, np.ndarray)]
        require(*(array.flags.c_contiguous and array.itemsize == 8 for array in arrays))
        self._operands += arrays
        words = [x.ctypes.data if isinstance(x, np.ndarray) else int(x) for x in operands]
        self.rows.append([op, length, *words, *[0] * (WIDTH - 2 - len(words))])

    def assign(
        self, y: np.ndarray, x: np.ndarray, add: bool = False, to: Any = ..., of: Any = ...
    ) -> None:
        """``y[to] = x[of]``, or ``+=``, for any views and indices."""
        require_floats(y, x)
        whole = to is ... and of is ... and x.size == y.size
        if whole and x.flags.c_contiguous and y.flags.c_contiguous:
            self.emit(Op.ADD if add else Op.COPY, y.size, y, x)
            return
        targets = _offsets(y)[to]
        origins = np.broadcast_to(_offsets(x)[of], np.shape(targets))
        self._operands += [y, x]
        self.emit(
            Op.MOVE,
            np.size(targets),
            y.ctypes.data,
            x.ctypes.data,
            indices(targets),
            indices(origins),
            add,
        )


def _offsets(view: np.ndarray) -> np.ndarray:
    """How many floats each element lies from the first."""
    steps: Any = zip(np.indices(view.shape, sparse=True), view.strides, strict=True)
    return np.zeros(view.shape, dtype=np.int64) + sum(
        index * (stride // 8) for index, stride in steps
    )

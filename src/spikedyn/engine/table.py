"""The instructions of the compiled loop. Kernels check nothing, so the checks are made here."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from nengo.builder.signal import Signal

from spikedyn.compiled.memory import address, aligned_empty
from spikedyn.engine.opcodes import WIDTH, Op


class Unsupported(Exception):
    """An operator has no compiled form, and Nengo's own code must run it."""


def require(*conditions: Any) -> None:
    """Leave the operator to Nengo unless all hold."""
    if not all(conditions):
        raise Unsupported


def require_floats(*arrays: Any) -> None:
    """Leave the operator to Nengo unless all are float64 arrays."""
    require(*(isinstance(array, np.ndarray) and array.dtype == np.float64 for array in arrays))


def constants(*values: Any) -> np.ndarray:
    """Numbers, as an operand. An array among them, such as one rate per neuron, is unsupported."""
    require(*(isinstance(value, Real) for value in values))
    return np.array(values, dtype=float)


def indices(values: Any) -> np.ndarray:
    """Integers, as an operand."""
    return np.ascontiguousarray(values, dtype=np.int64)


def aligned(values: np.ndarray) -> np.ndarray:
    """A contiguous copy that starts on a cache line."""
    copy = aligned_empty(values.shape)
    copy[...] = values
    return copy


class Instruction(NamedTuple):
    """One row of integers, the arrays that it points into, and a Python function it may `call`."""

    words: list[int]
    operands: tuple[Any, ...]
    call: Callable[[], Any] | None


def instruction(op: Op, length: int, *operands: Any, call: Any = None) -> Instruction:
    """Make an instruction. An array operand must be contiguous, and is passed by its address."""
    words = [int(op), length, *[0] * (WIDTH - 2)]
    for i, operand in enumerate(operands, 2):
        if isinstance(operand, np.ndarray):
            if not operand.flags.c_contiguous or operand.itemsize != 8:
                raise Unsupported
            operand = address(operand)
        words[i] = int(operand)
    return Instruction(words, operands, call)


@dataclass
class Context:
    """What the operators of one model share.

    Attributes
    ----------
    clock, time : ndarray
        The values of the model's step and time signals.
    rng : numpy.random.RandomState
        The simulator's, which seeds the processes.
    read : set of Signal
        The signals that some operator reads.
    spiking : set of Signal
        The signals that carry spikes, and so are mostly zero.
    exposed : set of Signal
        The signals that the user's code may read or write in the middle of a run.
    last : ndarray
        The step at which the present run ends.
    outdated : list of Operator
        The operators that must be lowered again, because the user edited a signal that they copy.
    """

    dt: float
    clock: np.ndarray
    time: np.ndarray
    rng: np.random.RandomState
    read: set[Signal]
    spiking: set[Signal]
    exposed: set[Signal] = field(default_factory=set)
    last: np.ndarray = field(default_factory=lambda: indices([0]))
    outdated: list[Any] = field(default_factory=list)

    def steps_left(self) -> int:
        """How many steps of the run remain, the present one included."""
        return max(1, self.last.item() - self.clock.item() + 1)


class Table:
    """The instructions for one operator, its `source`.

    Attributes
    ----------
    rows
        The instructions that run at every step.
    opening
        Those that run as each call of ``run`` or ``step`` begins, to look for the user's edits.
    closing
        Those that run before a call returns, to update signals that only the user reads.
    assumed
        The signal, if any, that `rows` assume nothing else will change.
    original
        Nengo's step function for the operator, to fall back on.
    """

    def __init__(self, context: Context, source: Any = None) -> None:
        self.context, self.dt, self.source = context, context.dt, source
        self.rows: list[Instruction] = []
        self.opening: list[Instruction] = []
        self.closing: list[Instruction] = []
        self.assumed: Signal | None = None
        self.original: Callable[[], None] | None = None

    def emit(self, op: Op, length: int, *operands: Any, call: Any = None) -> None:
        """Append an `instruction`."""
        self.rows.append(instruction(op, length, *operands, call=call))

    def assume(self, signal: Signal, value: Any, *, changing: bool = False) -> None:
        """Have the operator lowered again if the user edits `signal`, whose base holds `value`.

        It is `changing` if the operator itself writes to it.
        """
        require(signal.base not in self.context.exposed)
        self.assumed = signal.base
        report = partial(self.context.outdated.append, self.source)
        if not isinstance(value, np.ndarray):
            compare = partial(_compare, value, [x.tobytes() for x in _parts(value)], report)
            return self.opening.append(instruction(Op.PYTHON, 0, call=compare))
        check = instruction(Op.CHECKSUM, value.size, value, indices([0]), call=report)
        self.opening.append(check)
        if changing:
            self.closing.append(check._replace(call=lambda: None))

    def assign(
        self, y: np.ndarray, x: np.ndarray, add: bool = False, to: Any = ..., of: Any = ...
    ) -> None:
        """``y[to] = x[of]``, or ``+=``, for any views and indices."""
        require_floats(y, x)
        whole = to is ... and of is ... and x.size == y.size
        if whole and x.flags.c_contiguous and y.flags.c_contiguous:
            return self.emit(Op.ADD if add else Op.COPY, y.size, y, x)
        targets = _offsets(y)[to]
        origins = np.broadcast_to(_offsets(x)[of], np.shape(targets))
        places = y.ctypes.data, x.ctypes.data, indices(targets), indices(origins)
        move = instruction(Op.MOVE, np.size(targets), *places, add)
        self.rows.append(move._replace(operands=(*move.operands, y, x)))

    def packed(self, view: np.ndarray) -> np.ndarray:
        """`view` if it is contiguous, or else a copy that is made at every step."""
        if view.flags.c_contiguous:
            return view
        packed = np.zeros(view.shape)
        self.assign(packed, view)
        return packed


def _parts(sparse: Any) -> list[Any]:
    names = ("data", "indices", "indptr", "row", "col", "offsets")  # of all of SciPy's formats
    return [np.ascontiguousarray(getattr(sparse, name)) for name in names if hasattr(sparse, name)]


def _compare(sparse: Any, known: list[bytes], report: Callable[[], None]) -> None:
    pairs = zip(known, _parts(sparse), strict=True)
    if not all(len(old) == new.nbytes and old.startswith(new) for old, new in pairs):  # no copies
        report()


def _offsets(view: np.ndarray) -> np.ndarray:
    """How many floats each element lies from the first."""
    steps: Any = zip(np.indices(view.shape, sparse=True), view.strides, strict=True)
    return np.zeros(view.shape, dtype=np.int64) + sum(
        index * (stride // 8) for index, stride in steps
    )

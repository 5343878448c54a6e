"""Instructions for the clock, for copies and for matrix products."""

from typing import Any

import numpy as np
import scipy.sparse
from nengo.builder import operator
from nengo.builder.signal import SignalDict

from spikedyn.engine.opcodes import LANES, Op
from spikedyn.engine.table import Table, aligned, constants, indices, require, require_floats


def time_update(table: Table, op: operator.TimeUpdate, signals: SignalDict) -> None:
    require(signals[op.step].dtype == np.int64)
    require_floats(signals[op.time])
    table.emit(Op.TICK, 1, signals[op.step], signals[op.time], constants(table.dt))


def reset(table: Table, op: operator.Reset, signals: SignalDict) -> None:
    y = signals[op.dst]
    require_floats(y)
    table.emit(Op.FILL, y.size, y, constants(op.value))


def copy(table: Table, op: operator.Copy, signals: SignalDict) -> None:
    to, of = (... if index is None else index for index in (op.dst_slice, op.src_slice))
    table.assign(signals[op.dst], signals[op.src], op.inc, to, of)


def elementwise(table: Table, op: operator.ElementwiseInc, signals: SignalDict) -> None:
    a, x, y = signals[op.A], signals[op.X], signals[op.Y]
    require_floats(a, x, y)
    if not y.flags.c_contiguous:  # a strided slice of neurons
        product = np.zeros(y.shape)
        table.emit(Op.FILL, y.size, product, constants(0))
        _add_product(table, product, a, x)
        table.assign(y, product, add=True)
    else:
        _add_product(table, y, a, x)


def _add_product(table: Table, y: np.ndarray, a: np.ndarray, x: np.ndarray) -> None:
    a, x = (a, x) if a.size <= x.size else (x, a)
    require(x.size == y.size, a.size in (1, y.size))
    if a.size == 1:
        table.emit(Op.ADD_SCALED, y.size, y, table.packed(x), a)
    else:
        table.emit(Op.ADD_PRODUCT, y.size, y, table.packed(a), table.packed(x))


def dot(table: Table, op: operator.DotInc, signals: SignalDict) -> None:
    """Always one instruction, so that another can take its place if the matrix is edited."""
    a, x, y = signals[op.A], signals[op.X], signals[op.Y]
    require_floats(x, y)
    require(a.shape == (y.size, x.size), a.dtype.kind in "biuf")
    spikes = op.X.base in table.context.spiking
    if not scipy.sparse.issparse(a):
        require_floats(a)
        fixed = op.A.base.readonly and op.A.base not in table.context.exposed
        if not fixed or (a.flags.c_contiguous and _suits_rows(a, spikes)):
            return _add_in_place(table, y, a, x)
    table.assume(op.A, signals[op.A.base])
    add_fixed(table, y, a, x, spikes)


def _is_sparse(matrix: np.ndarray) -> bool:
    return int(np.count_nonzero(matrix)) <= 0.05 * matrix.size


def _is_narrow(n: int, m: int, spikes: bool) -> bool:
    """Whether this decodes a few dimensions from enough spikes to repay looking for them."""
    return spikes and 3 <= n <= LANES and m >= 64


def _suits_rows(matrix: np.ndarray, spikes: bool) -> bool:
    """Whether a copy would gain nothing, given whether the input is of `spikes`."""
    n, m = matrix.shape
    if _is_narrow(n, m, spikes):
        return False
    return n < 8 or m == 1 or (not spikes and m >= 64 and not _is_sparse(matrix))


def _add_in_place(table: Table, y: np.ndarray, matrix: np.ndarray, x: np.ndarray) -> None:
    if x.size == 1:
        table.emit(Op.ADD_SCALED, y.size, y, matrix, x)
    else:
        table.emit(Op.ADD_BY_ROWS, y.size, y, matrix, x, x.size)


def _add_picked(table: Table, y: np.ndarray, matrix: np.ndarray, x: np.ndarray) -> None:
    n, m = matrix.shape
    columns = (matrix != 0).argmax(axis=1)
    values = aligned(matrix[np.arange(n), columns])
    starts = np.minimum.reduceat(columns, np.arange(0, n, LANES))
    lanes = columns - starts.repeat(LANES)[:n]
    if lanes.max() < LANES:
        padded = np.zeros(m + LANES)
        table.emit(Op.ADD_NEARBY, n, y, values, x, indices(lanes), indices(starts), padded, m)
    else:
        table.emit(Op.ADD_PICKED, n, y, values, x, indices(columns))


def add_fixed(
    table: Table, y: np.ndarray, matrix: Any, x: np.ndarray, spikes: bool = False
) -> None:
    """``y += matrix @ x``, with the matrix copied into the layout that suits it."""
    n, m = matrix.shape
    events = indices(np.arange(m))
    if not scipy.sparse.issparse(matrix):
        if _is_narrow(n, m, spikes):
            columns = aligned(np.pad(matrix.T, [(0, 0), (0, LANES - n)]))
            return table.emit(Op.ADD_NARROW, n, y, columns, x, m, events)
        if n < 8 or m == 1:
            return _add_in_place(table, y, aligned(matrix), x)
        if m > 4 and np.count_nonzero(matrix, axis=1).max() <= 1:
            return _add_picked(table, y, matrix, x)
        if not _is_sparse(matrix):
            return table.emit(Op.ADD_BY_COLUMNS, n, y, aligned(matrix.T), x, m, events)
    sparse = scipy.sparse.csc_array(matrix)
    places = indices(sparse.indptr), indices(sparse.indices)
    table.emit(Op.ADD_SPARSE, m, y, aligned(sparse.data), x, *places, events)

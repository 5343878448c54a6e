"""Time, copies and transforms."""

from typing import Any

import numpy as np
import scipy.sparse
from nengo.builder import operator
from nengo.builder.signal import SignalDict

from spikedyn.engine.kernels.loop import Op
from spikedyn.engine.table import Table, aligned, constants, indices, require, require_floats


def time_update(table: Table, op: operator.TimeUpdate, signals: SignalDict) -> None:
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
        table.emit(Op.ADD_SCALED, y.size, y, x, a)
    else:
        table.emit(Op.ADD_PRODUCT, y.size, y, a if a.flags.c_contiguous else _packed(table, a), x)


def _packed(table: Table, view: np.ndarray) -> np.ndarray:
    packed = np.zeros(view.shape)
    table.assign(packed, view)
    return packed


def dot(table: Table, op: operator.DotInc, signals: SignalDict) -> None:
    a, x, y = signals[op.A], signals[op.X], signals[op.Y]
    require_floats(x, y)
    require(a.shape == (y.size, x.size))
    if op.A.readonly and op.A.base.readonly:
        add_fixed(table, y, a, x)
    else:
        require_floats(a)
        table.emit(Op.ADD_BY_ROWS, y.size, y, a, x, x.size)


def add_fixed(table: Table, y: np.ndarray, matrix: Any, x: np.ndarray) -> None:
    """``y += matrix @ x``, with the matrix copied into the layout that suits it."""
    n, m = matrix.shape
    if not scipy.sparse.issparse(matrix):
        filled = np.count_nonzero(matrix, axis=1)
        if m == 1:
            return table.emit(Op.ADD_SCALED, n, y, aligned(matrix), x)
        if m > 4 and filled.max(initial=0) <= 1:
            columns = (matrix != 0).argmax(axis=1)
            return table.emit(
                Op.ADD_PICKED, n, y, constants(matrix[range(n), columns]), x, indices(columns)
            )
        if n < 8:
            return table.emit(Op.ADD_BY_ROWS, n, y, aligned(matrix), x, m)
        if filled.sum() > 0.05 * n * m:
            return table.emit(Op.ADD_BY_COLUMNS, n, y, aligned(matrix.T), x, m, indices(range(m)))
    sparse = scipy.sparse.csc_array(matrix)
    table.emit(
        Op.ADD_SPARSE,
        m,
        y,
        constants(sparse.data),
        x,
        indices(sparse.indptr),
        indices(sparse.indices),
    )

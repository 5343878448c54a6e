"""The time loop: a walk over a table with one instruction to a row.

A row is an `Op`, a length, and operands: addresses or counts, in its kernel's order.
"""

import hashlib
from collections.abc import Callable
from enum import IntEnum, auto
from pathlib import Path

import numpy as np
from numba import njit

from spikedyn.engine.kernels import learning, linear, neurons
from spikedyn.engine.kernels.primitives import floats, inlined, integers, kernel

WIDTH = 9


class Op(IntEnum):
    PYTHON = auto()
    TICK = auto()
    PLAY = auto()
    RECORD = auto()
    FILL = auto()
    COPY = auto()
    ADD = auto()
    ADD_SCALED = auto()
    ADD_PRODUCT = auto()
    MOVE = auto()
    ADD_PICKED = auto()
    ADD_BY_ROWS = auto()
    ADD_BY_COLUMNS = auto()
    ADD_SPARSE = auto()
    ADD_BLOCKS = auto()
    LOWPASS = auto()
    DELAY = auto()
    LIF = auto()
    LIF_RATE = auto()
    ADAPT = auto()
    SIGMOID = auto()
    TANH = auto()
    RECTIFY = auto()
    INTEGRATE_AND_FIRE = auto()
    RANDOM_SPIKES = auto()
    OUTER = auto()
    RLS = auto()
    SETTLE_RLS = auto()
    VOJA = auto()


@kernel
def _execute_model(op: int, n: int, a: int, b: int, c: int, d: int, e: int, f: int, g: int) -> None:
    y, x, p = floats(a), floats(b), floats(c)
    if op == Op.LIF:
        neurons.lif(n, y, x, p, floats(d), floats(e))
    elif op == Op.LIF_RATE:
        neurons.lif_rate(n, y, x, p)
    elif op == Op.ADAPT:
        neurons.adapt(n, y, x, p)
    elif op == Op.SIGMOID:
        neurons.sigmoid(n, y, x, p[0])
    elif op == Op.TANH:
        neurons.tanh(n, y, x, p[0])
    elif op == Op.RECTIFY:
        neurons.rectify(n, y, x, p[0])
    elif op == Op.INTEGRATE_AND_FIRE:
        neurons.integrate_and_fire(n, y, x, p, floats(d))
    elif op == Op.RANDOM_SPIKES:
        neurons.random_spikes(n, y, x, p, integers(d), e)
    elif op == Op.OUTER:
        learning.outer(n, y, x, p, d, floats(e)[0])
    elif op == Op.RLS:
        learning.rls(n, y, x, p, d, floats(e), floats(f), floats(g))
    elif op == Op.SETTLE_RLS:
        learning.settle_rls(n, y, x)
    elif op == Op.VOJA:
        learning.voja(n, y, x, p, d, floats(e), floats(f), floats(g)[0])


@inlined
def _execute(address: int, step: int) -> None:
    row = integers(address)
    op, n, y, x, z = row[0], row[1], floats(row[2]), floats(row[3]), floats(row[4])
    if op == Op.FILL:
        linear.fill(n, y, x[0])
    elif op == Op.COPY:
        linear.copy(n, y, x)
    elif op == Op.ADD:
        linear.add_scaled(n, y, x, 1.0)
    elif op == Op.ADD_SCALED:
        linear.add_scaled(n, y, x, z[0])
    elif op == Op.ADD_PRODUCT:
        linear.add_product(n, y, x, z)
    elif op == Op.MOVE:
        linear.move(n, y, x, integers(row[4]), integers(row[5]), row[6])
    elif op == Op.ADD_PICKED:
        linear.add_picked(n, y, x, z, integers(row[5]))
    elif op == Op.ADD_BY_ROWS:
        linear.add_by_rows(n, y, x, z, row[5])
    elif op == Op.ADD_BY_COLUMNS:
        linear.add_by_columns(n, y, x, z, row[5], integers(row[6]))
    elif op == Op.ADD_SPARSE:
        linear.add_sparse(n, y, x, z, integers(row[5]), integers(row[6]))
    elif op == Op.ADD_BLOCKS:
        linear.add_blocks(n, y, x, z, integers(row[5]), row[6], row[7])
    elif op == Op.LOWPASS:
        linear.lowpass(n, y, x, z, floats(row[5]))
    elif op == Op.DELAY:
        linear.delay(n, y, x, z, row[5], step)
    elif op == Op.TICK:  # the step counter, the time, dt
        integers(row[2])[0] = step
        x[0] = step * z[0]
    elif op == Op.PLAY:  # the signal, a cursor that holds the address of the next row
        cursor = integers(row[3])
        linear.copy(n, y, floats(cursor[0]))
        cursor[0] += 8 * n
    elif op == Op.RECORD:  # a cursor, the signal, the period in steps
        if z[0] == 1 or step % z[0] < 1:
            cursor = integers(row[2])
            linear.copy(n, floats(cursor[0]), x)
            cursor[0] += 8 * n
    else:
        _execute_model(op, n, row[2], row[3], row[4], row[5], row[6], row[7], row[8])


def _compile() -> Callable[[np.ndarray, int, int, int], tuple[int, int]]:
    # Numba renews its cache when this file or a closure's contents change, but not when a callee's
    # file does. So the closure holds a hash of them all.
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    version = int.from_bytes(hashlib.sha256(sources).digest()[:4], "big") + 1

    @njit(cache=True, nogil=True, error_model="numpy")
    def walk(table: np.ndarray, row: int, step: int, last: int) -> tuple[int, int]:
        """Run from `row` of `step` to the end of step `last`, or up to a row that is Python's."""
        start = np.int64(table.ctypes.data)
        while version and step <= last:
            while row < len(table):
                if table[row, 0] == Op.PYTHON:
                    return row, step
                _execute(start + 8 * WIDTH * row, step)
                row += 1
            row, step = 0, step + 1
        return row, step

    return walk


walk = _compile()

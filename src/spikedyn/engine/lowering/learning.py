"""Learning rules."""

import numpy as np
from nengo.builder.learning_rules import SimPES, SimRLS, SimVoja
from nengo.builder.signal import Signal, SignalDict

from spikedyn.engine.kernels.loop import Op
from spikedyn.engine.table import Table, constants, require, require_floats


def _operands(
    signals: SignalDict, *parts: Signal
) -> tuple[int, np.ndarray, np.ndarray, np.ndarray, int]:
    """What every rule's kernel starts with: n, the n × m change, n values, m values, m."""
    delta, post, pre = (signals[part] for part in parts)
    require_floats(delta, post, pre)
    require(delta.shape == (post.size, pre.size))
    return post.size, delta, post, pre, pre.size


def pes(table: Table, op: SimPES, signals: SignalDict) -> None:
    rate = constants(-op.learning_rate * table.dt / op.pre_filtered.size)
    table.emit(Op.OUTER, *_operands(signals, op.delta, op.error, op.pre_filtered), rate)


def rls(table: Table, op: SimRLS, signals: SignalDict) -> None:
    P, m = signals[op.inv_gamma], op.pre_filtered.size
    require_floats(P)
    require(P.shape == (m, m))
    operands, owed = _operands(signals, op.delta, op.error, op.pre_filtered), np.zeros(m + 1)
    table.emit(Op.RLS, *operands, P, owed, np.zeros(m))
    table.emit(Op.SETTLE_RLS, m, P, owed)
    if op.inv_gamma not in table.read:
        table.closing.append(table.rows.pop())


def voja(table: Table, op: SimVoja, signals: SignalDict) -> None:
    encoders, gate = signals[op.scaled_encoders], signals[op.learning_signal]
    require_floats(encoders, gate)
    require(encoders.shape == op.delta.shape, len(op.scale) == len(encoders))
    p = constants(op.learning_rate * table.dt, op.scale)
    table.emit(
        Op.VOJA, *_operands(signals, op.delta, op.post_filtered, op.pre_decoded), encoders, p, gate
    )

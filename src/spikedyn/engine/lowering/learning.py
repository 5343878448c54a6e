"""Learning rules."""

import numpy as np
from nengo.builder.learning_rules import SimBCM, SimOja, SimPES, SimRLS, SimVoja
from nengo.builder.signal import Signal, SignalDict

from spikedyn.engine.opcodes import Op
from spikedyn.engine.table import Table, constants, instruction, require, require_floats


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


def bcm(table: Table, op: SimBCM, signals: SignalDict) -> None:
    operands = _operands(signals, op.delta, op.post_filtered, op.pre_filtered)
    theta = signals[op.theta]
    require_floats(theta)
    require(theta.shape == op.post_filtered.shape)
    table.emit(Op.BCM, *operands, theta, constants(op.learning_rate * table.dt))


def oja(table: Table, op: SimOja, signals: SignalDict) -> None:
    operands = _operands(signals, op.delta, op.post_filtered, op.pre_filtered)
    weights = signals[op.weights]
    require_floats(weights)
    require(weights.shape == op.delta.shape)
    table.emit(Op.OJA, *operands, weights, constants(op.learning_rate * table.dt, op.beta))


def rls(table: Table, op: SimRLS, signals: SignalDict) -> None:
    """The kernel keeps half of P, a step behind, so P must be symmetric and left alone."""
    P, m = signals[op.inv_gamma], op.pre_filtered.size
    require_floats(P)
    require(P.shape == (m, m))
    require(abs(P - P.T).max() <= 1e-12 * abs(P).max())
    operands, owed = _operands(signals, op.delta, op.error, op.pre_filtered), np.zeros(m + 1)
    table.emit(Op.RLS, *operands, P, owed, np.zeros(m))
    settled = table.rows if op.inv_gamma.base in table.context.read else table.closing
    settled.append(instruction(Op.SETTLE_RLS, m, P, owed))
    table.assume(op.inv_gamma, P, changing=True)


def voja(table: Table, op: SimVoja, signals: SignalDict) -> None:
    operands = _operands(signals, op.delta, op.post_filtered, op.pre_decoded)
    encoders, gate = signals[op.scaled_encoders], signals[op.learning_signal]
    require_floats(encoders, gate)
    require(encoders.shape == op.delta.shape, len(op.scale) == len(encoders), gate.size == 1)
    p = constants(op.learning_rate * table.dt, *op.scale)
    table.emit(Op.VOJA, *operands, encoders, p, gate)

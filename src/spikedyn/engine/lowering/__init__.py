"""From Nengo's operators to instructions."""

from collections.abc import Callable
from typing import Any

from nengo.builder import learning_rules, operator
from nengo.builder.neurons import SimNeurons
from nengo.builder.probe import SimProbe
from nengo.builder.processes import SimProcess
from nengo.builder.signal import SignalDict

from spikedyn.engine.lowering import filters, learning, linear, neurons
from spikedyn.engine.table import Table, Unsupported

# By exact type, since a subclass may step differently.
_RULES: dict[type, Callable[[Table, Any, SignalDict], None]] = {
    operator.TimeUpdate: linear.time_update,
    operator.Reset: linear.reset,
    operator.Copy: linear.copy,
    operator.ElementwiseInc: linear.elementwise,
    operator.DotInc: linear.dot,
    operator.SparseDotInc: linear.dot,
    SimNeurons: neurons.lower,
    SimProcess: filters.lower,
    SimProbe: lambda table, op, signals: None,
    learning_rules.SimPES: learning.pes,
    learning_rules.SimRLS: learning.rls,
    learning_rules.SimVoja: learning.voja,
}


def lower(table: Table, op: operator.Operator, signals: SignalDict) -> bool:
    """Append the operator's instructions, or append nothing and return False."""
    start = len(table.rows)
    try:
        if type(op) in _RULES:
            _RULES[type(op)](table, op, signals)
            return True
    except Unsupported:
        del table.rows[start:]
    return False


__all__ = ["lower"]

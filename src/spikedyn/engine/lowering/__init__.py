"""Lowering: translating each of Nengo's operators into instructions for the compiled loop."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from nengo.builder import Model
from nengo.builder.neurons import SimNeurons
from nengo.builder.operator import Copy, Operator
from nengo.builder.processes import SimProcess
from nengo.builder.signal import SignalDict

from spikedyn.engine.lowering import convolution, filters, inputs, learning, linear, neurons
from spikedyn.engine.opcodes import Op
from spikedyn.engine.origins import origin
from spikedyn.engine.table import Context, Table, Unsupported, require

__all__ = ["context", "lower", "lower_again"]


def _process(table: Table, op: SimProcess, signals: SignalDict) -> None:
    (inputs.process if op.input is None else filters.lower)(table, op, signals)


# By the `origin` of the operator's ``make_step``.
_RULES: dict[str, Callable[[Table, Any, SignalDict], None]] = {
    f"nengo:{name}.make_step": rule
    for name, rule in {
        "TimeUpdate": linear.time_update,
        "Reset": linear.reset,
        "Copy": linear.copy,
        "ElementwiseInc": linear.elementwise,
        "DotInc": linear.dot,
        "GeneralConvInc": convolution.lower,
        "SimNeurons": neurons.lower,
        "SimProcess": _process,
        "SimPyFunc": inputs.function,
        "SimProbe": lambda table, op, signals: None,
        "SimPES": learning.pes,
        "SimBCM": learning.bcm,
        "SimOja": learning.oja,
        "SimRLS": learning.rls,
        "SimVoja": learning.voja,
    }.items()
}


def context(
    model: Model, order: Sequence[Operator], signals: SignalDict, rng: np.random.RandomState
) -> Context:
    """What the rules need to know of the whole model."""
    spiking = set()
    for op in order:
        if isinstance(op, SimNeurons) and op.neurons.spiking:
            spiking.add(op.output.base)
        elif isinstance(op, Copy) and op.src.base in spiking:
            spiking.add(op.dst.base)
    read = {signal.base for op in order for signal in op.reads}
    return Context(model.dt, signals[model.step], signals[model.time], rng, read, spiking)


def lower(context: Context, op: Operator, signals: SignalDict) -> Table | None:
    """The operator's instructions, or None if it has to run in Python.

    A process takes from the context's generator just what it would take in Nengo.
    """
    table = _attempt(context, op, signals)
    if table and not isinstance(op, SimProcess):
        table.original = op.make_step(signals, context.dt, context.rng)  # makes Nengo's checks
    return table


def lower_again(old: Table, signals: SignalDict) -> Table:
    """New instructions for an operator whose matrix was edited. They fit in the old ones' place."""
    if (table := _attempt(old.context, old.source, signals)) is None:
        table = Table(old.context, old.source)
        table.emit(Op.PYTHON, 0, call=old.original)
    table.original = old.original
    return table


def _attempt(context: Context, op: Operator, signals: SignalDict) -> Table | None:
    table = Table(context, op)
    try:
        rule = _RULES.get(origin(op.make_step))
        require(rule, *(not x.readonly for x in (*op.sets, *op.incs, *op.updates)))
        rule(table, op, signals)  # type: ignore[misc]
    except Unsupported:
        return None
    return table

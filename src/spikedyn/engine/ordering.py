"""Nengo's order of the operators, found in a time that grows only linearly with the model.

Nengo compares each view that is read with each view of that signal that is written, and an ensemble
array has a view for each ensemble.

The order must be exactly Nengo's, since it decides the seed of each process and the rounding of
each sum. Nengo's two functions are the plain versions of these, and report any fault.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from nengo.builder.operator import Operator
from nengo.builder.signal import Signal
from nengo.utils import graphs, simulator
from nengo.utils.stdlib import OrderedSet
from numpy.lib.array_utils import byte_bounds


def overlaps(signals: Iterable[Signal]) -> dict[Signal, list[Signal]]:
    """For each of some distinct signals, those that may share memory with it, itself included."""
    found = {signal: [signal] for signal in signals}
    families: dict[Signal, list[Signal]] = {}
    for signal in found:
        if (base := signal.base) is not signal:
            families.setdefault(base, [base] if base in found else []).append(signal)
    for family in families.values():
        spans = [(*byte_bounds(x.initial_value), x) for x in family if x.size]
        earlier: list[tuple[int, Signal]] = []
        for start, end, signal in sorted(spans, key=lambda span: span[0]):
            earlier = [pair for pair in earlier if pair[0] > start]
            for _, other in earlier:
                found[signal].append(other)
                found[other].append(signal)
            earlier.append((end, signal))
    return found


def operator_dependency_graph(operators: Sequence[Operator]) -> dict[Operator, OrderedSet]:
    """For each operator, those that must follow it.

    Within a step, a signal is first set, then incremented, then read, and last updated.
    """
    phases: list[dict[Signal, list[Operator]]] = [defaultdict(list) for _ in range(4)]
    sets, incs, reads, updates = phases
    for op in operators:
        for users, signals in zip(phases, (op.sets, op.incs, op.reads, op.updates), strict=True):
            for signal in signals:
                users[signal].append(op)
    sharing = overlaps(sets | incs | reads | updates)
    for users in (sets, updates):
        for signal, ops in users.items():
            if len(ops) > 1 or not users.keys().isdisjoint(sharing[signal][1:]):
                return simulator.operator_dependency_graph(operators)

    following: dict[Operator, dict[Operator, None]] = {op: {} for op in operators}
    for phase in (1, 2, 3):
        earlier = phases[:phase]
        for signal, ops in phases[phase].items():
            later = dict.fromkeys(ops)
            for shared in sharing[signal]:
                for users in earlier:
                    for op in users.get(shared, ()):
                        following[op] |= later
    graph = {op: OrderedSet.__new__(OrderedSet) for op in following}
    for op, later in following.items():
        graph[op].data = later
    return graph


def toposort(graph: Mapping[Operator, Any]) -> list[Operator]:
    """The operators, each as soon as all that it waits for have run: first come, first served."""
    waiting = dict.fromkeys(graph, 0)
    for following in graph.values():
        for op in following:
            waiting[op] += 1
    order = [op for op, count in waiting.items() if not count]
    for done in order:  # which grows meanwhile
        for op in graph[done]:
            waiting[op] -= 1
            if not waiting[op]:
                order.append(op)
    return order if len(order) == len(graph) else graphs.toposort(graph)

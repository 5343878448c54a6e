"""Dividing a step into stages, whose parts can run on different threads with the same results.

Operators keep Nengo's order wherever it matters: where one uses what another has written, where
two add to the same memory, and around every operator that may call Python.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any

import numpy as np
from nengo.builder.neurons import SimNeurons
from nengo.builder.operator import Operator

from spikedyn.engine.ordering import overlaps
from spikedyn.engine.table import Table

Stage = list[list[Operator]]
"""Parts that share no memory which any of them writes."""

# Work is counted in elements of signals, of which a thread gets through some five a nanosecond.
_OPERATOR = 40  # the work of an operator on no elements
_LEAST_PART = 10_000  # less does not repay handing it to another thread
_HUB = 8  # the neighbours of an operator that would tie many others together


def divide(
    tables: Mapping[Operator, Table], graph: Mapping[Operator, Any], threads: int
) -> Iterator[Stage]:
    """The stages of a step, each of `threads` parts at most. `tables` are in Nengo's order."""
    if threads == 1:
        yield [list(tables)]
        return
    neural = {x.base for op in tables if isinstance(op, SimNeurons) for x in op.all_signals}
    for calls, run in groupby(tables, lambda op: any(row.call for row in tables[op].rows)):
        ops = list(run)
        if calls or sum(map(_work, ops)) < 2 * _LEAST_PART:
            yield [ops]
            continue
        earlier = _earlier(ops, graph)
        for level in _levels(earlier, neural):
            yield _balanced(_connected(level, earlier), threads)


def _work(op: Operator) -> int:
    elements = sum(signal.size for signal in op.all_signals)
    return _OPERATOR + elements * (2 if isinstance(op, SimNeurons) else 1)


def _earlier(ops: list[Operator], graph: Mapping[Operator, Any]) -> dict[Operator, list[Operator]]:
    """For each of the operators, those among them that it must follow."""
    earlier: dict[Operator, list[Operator]] = {op: [] for op in ops}
    sharing = overlaps({signal for op in ops for signal in op.incs})
    last: dict[Any, Operator] = {}  # to add to each signal, or to draw from each generator
    for op in ops:
        for later in graph[op]:
            if later in earlier:
                earlier[later].append(op)
        generators = list(op.state_extra.values()) if isinstance(op, SimNeurons) else []
        rivals = [*generators, *(other for signal in op.incs for other in sharing[signal])]
        earlier[op] += [last[rival] for rival in rivals if rival in last]
        last |= dict.fromkeys([*generators, *op.incs], op)
    return earlier


def _levels(earlier: dict[Operator, list[Operator]], neural: set[Any]) -> list[list[Operator]]:
    """Groups of operators, each of which needs only itself and the groups before it.

    Work on neurons alternates with the wiring between ensembles, so that an ensemble is encoded,
    stepped and decoded on one thread. The wiring is cut again at its hubs.
    """
    neighbours = Counter(op for ops in earlier.values() for op in ops)
    hubs = {op for op, ops in earlier.items() if len(ops) + neighbours[op] > _HUB}
    level: dict[Operator, tuple[int, int]] = {}
    levels = defaultdict(list)
    for op, ops in earlier.items():
        heavy = int(any(signal.base in neural for signal in op.all_signals))
        found = heavy, 0  # the first number is odd for work on neurons
        for other in ops:
            depth, cuts = level[other]
            if depth % 2 != heavy:
                depth, cuts = depth + 1, 0
            elif not heavy and (op in hubs or other in hubs):
                cuts += 1
            found = max(found, (depth, cuts))
        level[op] = found
        levels[found].append(op)
    return [levels[key] for key in sorted(levels)]


def _connected(ops: list[Operator], earlier: dict[Operator, list[Operator]]) -> Stage:
    """The operators, in their order, in as many independent groups as there are."""
    leader = {op: op for op in ops}

    def find(op: Operator) -> Operator:
        while leader[op] is not op:
            leader[op] = leader[leader[op]]
            op = leader[op]
        return op

    for op in ops:
        for other in earlier[op]:
            if other in leader:
                leader[find(op)] = find(other)
    groups = defaultdict(list)
    for op in ops:
        groups[find(op)].append(op)
    return list(groups.values())


def _balanced(groups: Stage, threads: int) -> Stage:
    """Runs of groups, of about equal work. Neighbours stay together, since their memory is."""
    work = np.array([sum(map(_work, group)) for group in groups])
    count = max(1, min(threads, int(work.sum()) // _LEAST_PART))
    owners = (work.cumsum() - work / 2) * count // work.sum()
    parts: dict[float, list[Operator]] = defaultdict(list)
    for owner, group in zip(owners.tolist(), groups, strict=True):
        parts[owner] += group
    return list(parts.values())

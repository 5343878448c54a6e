"""Stepping many ensembles of a user's neuron type with one call, in a repeatable order."""

import copy
import pickle
import warnings
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from nengo.builder.neurons import SimNeurons
from nengo.builder.operator import Operator
from nengo.builder.signal import SignalDict

from spikedyn.compiled.memory import aligned_zeros
from spikedyn.engine.opcodes import Op
from spikedyn.engine.origins import origin
from spikedyn.engine.table import Context, Table, require

_BOOKKEEPING = ("_paramdict", "_FrozenObject__argreprs")


def schedule(
    order: Sequence[Operator],
    graph: Mapping[Operator, Any],
    in_python: Sequence[Operator],
    signals: SignalDict,
    dt: float,
) -> list[list[Operator]]:
    """The operators in the order in which they run, with merged neurons grouped together.

    Neurons that can be merged wait, with all that follows from them, until nothing else can run.
    The rest of what runs `in_python` keeps Nengo's `order`, since it may share state.
    """
    kinds: list[list[Operator]] = []
    for op in filter(lambda op: _is_plain(op, signals), in_python):
        kin = next((ops for ops in kinds if _alike(ops[0], op)), None)
        kin.append(op) if kin else kinds.append([op])
    kinds = [ops for ops in kinds if len(ops) > 1 and _is_elementwise(ops, signals, dt)]
    if not kinds:
        return [[op] for op in order]
    kind = {op: i for i, ops in enumerate(kinds) for op in ops}
    following = dict(pairwise(op for op in in_python if op not in kind))

    turns: list[list[Operator]] = []
    while order:
        ready: dict[int, list[Operator]] = {}
        blocked, later = set(), []
        for op in order:
            if op in blocked:
                later.append(op)
            elif op in kind:
                ready.setdefault(kind[op], []).append(op)
            else:
                turns.append([op])
                continue
            blocked |= {*graph[op], following.get(op)}
        turns += ready.values()
        order = later
    return turns


def merged(context: Context, ops: list[SimNeurons], signals: SignalDict) -> Table:
    """Gather the ensembles' signals, step them as one, and hand the results back."""
    table, kind, dt = Table(context), ops[0].neurons, context.dt
    parts = [_arrays(op, signals) for op in ops]
    ends = np.cumsum([op.J.size for op in ops])
    J, output, *state = wholes = [aligned_zeros(ends[-1]) for _ in parts[0]]
    pairs = [
        (whole[end - part.size : end], part)
        for end, arrays in zip(ends, parts, strict=True)
        for whole, part in zip(wholes, arrays, strict=True)
    ]
    named = dict(zip(ops[0].state, state, strict=True))
    kinds = {id(op.neurons): op.neurons for op in ops}.values()
    for each in kinds:
        repr(each)  # Nengo caches this among the attributes, which must not tell them apart
    first, *others = map(vars, kinds)

    def step() -> None:
        if not others or _all_equal(others, first):
            return kind.step(dt, J, output, **named)
        for op, end in zip(ops, ends, strict=True):  # the user has since changed one of the types
            own = slice(end - op.J.size, end)
            op.neurons.step(dt, J[own], output[own], **{key: x[own] for key, x in named.items()})

    for gathered, part in pairs:
        table.assign(gathered, part)
    table.emit(Op.PYTHON, 0, call=step)
    for gathered, part in pairs:
        table.assign(part, gathered)
    return table


def _all_equal(attributes: list[Any], first: Any) -> bool:
    try:
        return attributes.count(first) == len(attributes)
    except ValueError:  # an array has been replaced
        return False


def _memory(kind: Any) -> bytes:
    """What a neuron type keeps in its own attributes."""
    kept = [x for name, x in vars(kind).items() if name not in _BOOKKEEPING and not callable(x)]
    return pickle.dumps(kept)


def _arrays(op: SimNeurons, signals: SignalDict) -> list[np.ndarray]:
    return [signals[signal] for signal in (op.J, op.output, *op.state.values())]


def _is_plain(op: Any, signals: SignalDict) -> bool:
    """Whether these are neurons with one float each in every signal, and no generator."""
    if origin(op.make_step) != "nengo:SimNeurons.make_step" or op.state_extra:
        return False
    return all(
        x.shape == (op.J.size,) and x.dtype == np.float64 and x.flags.writeable
        for x in _arrays(op, signals)
    )


def _alike(first: SimNeurons, second: SimNeurons) -> bool:
    """Nengo's test of equality overlooks plain attributes."""
    a, b = first.neurons, second.neurons
    if list(first.state) != list(second.state) or a != b or vars(a).keys() != vars(b).keys():
        return False
    pairs = [(x, vars(b)[name]) for name, x in vars(a).items() if name not in _BOOKKEEPING]
    return all(x is y or (np.isscalar(x) and np.isscalar(y) and x == y) for x, y in pairs)


def _is_elementwise(ops: list[SimNeurons], signals: SignalDict, dt: float) -> bool:
    """Whether copies of the neurons give the same results together as apart, in a short trial.

    They do not if they have parameters per neuron, if neurons of an ensemble interact, or if the
    type itself changes from call to call.
    """

    def trial(groups: list[list[SimNeurons]]) -> np.ndarray:
        np.random.set_state(seed)
        kinds = copy.deepcopy([group[0].neurons for group in groups])
        arrays = [np.hstack([_arrays(op, signals) for op in group]) for group in groups]
        cuts = np.cumsum([array.shape[1] for array in arrays])[:-1]
        results, memories = [], set()
        for given in rounds:
            for kind, array, part in zip(kinds, arrays, np.hsplit(given, cuts), strict=True):
                array[: len(part)] = part
                J, output, *state = array
                kind.step(dt, J, output, **dict(zip(ops[0].state, state, strict=True)))
            results.append(np.hstack(arrays))
            memories.add(_memory(kinds[0]))
        require(len(memories) == 1)
        return np.array(results)

    # Currents, first with one ensemble at rest while the others fire; then arbitrary states too.
    rng, size = np.random.RandomState(0), sum(op.J.size for op in ops)
    busy = np.arange(size) >= ops[0].J.size
    rounds = [rng.uniform(0, scale, (1, size)) * busy for scale in (10, 1000)]
    rounds += [rng.uniform(-scale, scale, (1, size)) for scale in (1, 10, 100, 1000, 1)]
    rounds += [rng.uniform(0, scale, (2 + len(ops[0].state), size)) for scale in (1, 1000)]
    seed = np.random.get_state()
    try:
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            apart, together = trial([[op] for op in ops]), trial([ops])
            return np.allclose(apart, together, rtol=1e-12, atol=0, equal_nan=True)
    except Exception:  # the user's code: if it fails apart too, the run will say so
        return False
    finally:
        np.random.set_state(seed)

"""Linear synapses. Their state stays in Nengo's signals, and means there what it does in Nengo."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from nengo.builder.processes import SimProcess
from nengo.builder.signal import SignalDict
from nengo.synapses import LinearFilter
from nengo.utils.numpy import maxint

from spikedyn.engine.lowering.linear import add_fixed
from spikedyn.engine.opcodes import Op
from spikedyn.engine.origins import origin
from spikedyn.engine.table import Table, Unsupported, constants, indices, require, require_floats

_STEPS = "NoX", "OneX", "OneXScalar", "NoD", "General"  # the classes that step Nengo's filters


def lower(table: Table, op: SimProcess, signals: SignalDict) -> None:
    require(op.mode != "inc")
    state = {name: signals[signal] for name, signal in op.state.items()}
    apply(table, op.process, state, table.packed(signals[op.input]), signals[op.output])
    # Later processes get Nengo's seeds only if this one takes its own. A generator is slow to make.
    if origin(op.process.get_rng) != "nengo:Process.get_rng":
        op.process.get_rng(table.context.rng)
    elif op.process.seed is None:
        table.context.rng.randint(maxint)


def apply(
    table: Table, synapse: Any, state: dict[str, np.ndarray], u: np.ndarray, y: np.ndarray
) -> None:
    """Filter `u` into `y`."""
    require("X" in state, getattr(synapse.make_step, "__self__", None) is synapse)
    require_floats(u, y, *state.values())
    X = state["X"]
    match origin(synapse.make_step):
        case "nengo:LinearFilter.make_step":
            require(*map(_is_nengos_own, _STEPS))
            require(u.shape == y.shape, X.shape[1:] == y.shape)
            A, B, C, D = discretized(synapse, table.dt)
            require(D.size == 1)
            if A.size == 1 and not D.item():  # Nengo keeps the output as the state
                B, C = B * C, np.ones((1, 1))
            _state_space(table, (A, B, C, D), X, u, y, _nengo_update)
        case "nengo:Triangle.make_step":
            taps, *p = synapse._get_coefficients(table.dt, dtype=y.dtype)
            require(u.shape == y.shape == state["Y"].shape, X.shape == (taps, *y.shape))
            table.emit(Op.TRIANGLE, y.size, y, u, constants(*p), state["Y"], X, state["Xi"], taps)
        case "spikedyn:LinearSystem.make_step":
            from spikedyn.signal.stepping import update_matrix  # other models need not load it

            lag, model = synapse._stepper(table.dt)
            if lag:
                require(state["past"].size == lag * u.size, state["head"].size == 1)
                u, present = np.zeros(u.shape), u
                table.emit(Op.DELAY, u.size, u, present, state["past"], lag, state["head"])
            _state_space(table, model, X, u, y, update_matrix)
        case "spikedyn:HeteroSynapse.make_step":
            sources, matrices = synapse._wiring(u.size, y.size, table.dt)
            require(X.size == (len(matrices) - 1) * y.size)
            gathered = np.zeros(y.size)
            table.assign(gathered, u, of=sources)
            _general(table, matrices, X, gathered, y, y.size)
        case _:
            raise Unsupported


def _is_nengos_own(name: str) -> bool:
    """Whether one of the step classes is as Nengo wrote it: not replaced, and with no patch."""
    step = getattr(LinearFilter, name)
    return getattr(step, "__qualname__", "") == f"LinearFilter.{name}" and all(
        origin(method) == f"nengo:{owner.__qualname__}.{attribute}"
        for owner in step.__mro__[:-1]
        for attribute, method in vars(owner).items()
        if callable(method) or isinstance(method, classmethod)
    )


def discretized(synapse: LinearFilter, dt: float) -> Sequence[np.ndarray]:
    """The matrices A, B, C and D by which Nengo steps a synapse."""
    if origin(synapse._get_ss) != "nengo:LinearFilter._get_ss":
        return [np.atleast_2d(matrix) for matrix in synapse._get_ss(dt)]
    return _remembered(tuple(synapse.num), tuple(synapse.den), synapse.analog, synapse.method, dt)


@lru_cache(maxsize=64)
def _remembered(num: Any, den: Any, analog: bool, method: str, dt: float) -> Sequence[np.ndarray]:
    """Most synapses of a model are alike, and each takes a matrix exponential."""
    return [np.atleast_2d(matrix) for matrix in LinearFilter(num, den, analog, method)._get_ss(dt)]


def _nengo_update(model: Sequence[np.ndarray]) -> np.ndarray:
    """From ``[x; u]`` to ``[x; y]``. Without passthrough, Nengo reads y after the update."""
    A, B, C, D = model
    return np.block([[A, B], [C, D] if D.any() else [C @ A, C @ B]])


def _state_space(
    table: Table, model: Any, X: np.ndarray, u: np.ndarray, y: np.ndarray, update: Any
) -> None:
    """`update` gives the model's matrix for `_general`, if no simpler kernel will do."""
    A, B, C, D = model
    channels = y.size if D.size == 1 else 1
    require(X.size == (len(A) if A.size else 0) * channels)
    require(D.shape[0] * channels == y.size, D.shape[1] * channels == u.size)
    if not A.size and D.size == 1:
        table.emit(Op.FILL, y.size, y, constants(0))
        table.emit(Op.ADD_SCALED, y.size, y, u, constants(D.item()))
    elif A.size == D.size == 1 and not D.item():
        table.emit(Op.LOWPASS, y.size, y, u, X, constants(A.item(), B.item(), C.item()))
    else:
        _general(table, update(model), X, u, y, channels)


def _general(
    table: Table, matrix: np.ndarray, X: np.ndarray, u: np.ndarray, y: np.ndarray, channels: int
) -> None:
    """``[X; y] = matrix @ [X; u]`` in each channel. A third axis gives each its own matrix."""
    before, after = np.zeros(X.size + u.size), np.zeros(X.size + y.size)
    table.assign(before[: X.size], X)
    table.assign(before[X.size :], u)
    table.emit(Op.FILL, after.size, after, constants(0))
    varied = matrix.ndim == 3
    if channels == 1 and not varied:
        add_fixed(table, after, matrix, before)
    else:
        used = matrix.any(axis=2) if varied else matrix != 0
        values, places = matrix[used].astype(float), indices(np.argwhere(used))
        table.emit(Op.ADD_BLOCKS, len(places), after, values, before, places, channels, varied)
    table.assign(X, after[: X.size])
    table.assign(y, after[X.size :])

"""Linear synapses. Their state stays in Nengo's signals, so that reset and pickling work."""

import numpy as np
from nengo.builder.processes import SimProcess
from nengo.builder.signal import SignalDict
from nengo.synapses import LinearFilter, Triangle

from spikedyn.engine.kernels.loop import Op
from spikedyn.engine.lowering.linear import add_fixed
from spikedyn.engine.table import Table, Unsupported, constants, indices, require, require_floats
from spikedyn.signal import LinearSystem
from spikedyn.signal.forms import StateSpace
from spikedyn.signal.stepping import update_matrix
from spikedyn.synapses import HeteroSynapse


def lower(table: Table, op: SimProcess, signals: SignalDict) -> None:
    require(op.input is not None, op.mode != "inc", "X" in op.state)
    process, u, y, X = op.process, signals[op.input], signals[op.output], signals[op.state["X"]]
    require_floats(u, y, X)
    stepping = type(process).make_step
    if stepping is HeteroSynapse.make_step:
        sources, matrices = process._wiring(u.size, y.size, table.dt)
        gathered = np.zeros(y.size)
        table.assign(gathered, u, of=sources)
        return _general(table, matrices, X, gathered, y, y.size)
    if stepping is LinearSystem.make_step:
        lag, model = process._stepper(table.dt)
        past = signals[op.state["past"]] if lag else X
    elif stepping is Triangle.make_step:
        taps = np.arange(len(X), 0, -1)
        lag, model = LinearSystem((taps / taps.sum(), np.eye(1, len(X))[0]), False)._stepper(None)
        X = past = X[1:]
    elif stepping is LinearFilter.make_step:
        lag, model = LinearSystem(process)._stepper(table.dt)
        if lag:  # Nengo's state has a row for each step of delay, and those hold the ring buffer.
            X, past = X[:-lag], X[-lag:]
        else:
            model = StateSpace(*map(np.atleast_2d, process._get_ss(table.dt)))
    else:
        raise Unsupported
    if lag:
        delayed = np.zeros(u.shape)
        table.emit(Op.DELAY, u.size, delayed, u, past, lag)
        u = delayed
    _state_space(table, model, X, u, y)


def _state_space(
    table: Table, model: StateSpace, X: np.ndarray, u: np.ndarray, y: np.ndarray
) -> None:
    A, B, C, D = model
    channels = y.size if D.size == 1 else 1
    require(X.size == (len(A) if A.size else 0) * channels)
    if not A.size and D.size == 1:
        table.emit(Op.FILL, y.size, y, constants(0))
        table.emit(Op.ADD_SCALED, y.size, y, u, constants(D.item()))
    elif A.size == D.size == 1 and not D.item():
        table.emit(Op.LOWPASS, y.size, y, u, X, constants(A.item(), B.item(), C.item()))
    else:
        _general(table, update_matrix(model), X, u, y, channels)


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
        values, places = constants(matrix[used].ravel()), indices(np.argwhere(used))
        table.emit(Op.ADD_BLOCKS, len(places), after, values, before, places, channels, varied)
    table.assign(X, after[: X.size])
    table.assign(y, after[X.size :])

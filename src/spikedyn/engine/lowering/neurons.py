"""Neuron types, recognised by the code that steps them, so that plain subclasses compile too."""

import ctypes
from typing import Any

import nengo
import numpy as np
from nengo.builder.neurons import SimNeurons
from nengo.builder.signal import SignalDict

from spikedyn.engine.opcodes import Op
from spikedyn.engine.origins import frozen, origin
from spikedyn.engine.table import Table, Unsupported, constants, indices, require, require_floats

# Each adapting step, with its class and the step that its ``super()`` has to reach.
_ADAPTIVE = {
    "nengo:AdaptiveLIF.step": (nengo.AdaptiveLIF, "nengo:LIF.step"),
    "nengo:AdaptiveLIFRate.step": (nengo.AdaptiveLIFRate, "nengo:LIFRate.step"),
}


def lower(table: Table, op: SimNeurons, signals: SignalDict) -> None:
    kind, J, y = op.neurons, signals[op.J], signals[op.output]
    state = {name: signals[signal] for name, signal in op.state.items()}
    require_floats(J, y, *state.values())
    require(*(array.shape == y.shape for array in (J, *state.values())))
    require(getattr(kind.step, "__self__", None) is kind)
    step = origin(kind.step)
    if step not in _ADAPTIVE:
        return _step(table, step, kind, J, y, state | op.state_extra)

    owner, step = _ADAPTIVE[step]
    require(isinstance(kind, owner) and origin(super(owner, kind).step) == step)
    require("adaptation" in state)
    drive, adaptation = np.zeros(y.size), state.pop("adaptation")
    table.assign(drive, J)
    table.emit(Op.ADD_SCALED, y.size, drive, adaptation, constants(-1))
    _step(table, step, kind, drive, y, state | op.state_extra)
    tau_n, inc_n = constants(*frozen(kind, "tau_n", "inc_n"))
    table.emit(Op.ADAPT, y.size, adaptation, y, constants(table.dt / tau_n, inc_n))


def _step(
    table: Table, step: str, kind: Any, J: np.ndarray, y: np.ndarray, state: dict[str, Any]
) -> None:
    dt = table.dt

    def values(*names: str) -> np.ndarray:
        return constants(*frozen(kind, *names))

    def height() -> float:
        return values("amplitude")[0] / dt

    def emit(op: Op, p: Any, *names: str) -> None:
        require(state.keys() == set(names))
        table.emit(op, y.size, y, J, constants(*p), *(state[name] for name in names))

    match step:
        case "nengo:LIF.step":
            p = dt, *values("tau_rc", "tau_ref", "min_voltage"), height()
            emit(Op.LIF, [*p, np.expm1(-dt / p[1])], "voltage", "refractory_time")
        case "nengo:LIFRate.step":
            emit(Op.LIF_RATE, values("tau_rc", "tau_ref", "amplitude"))
        case "nengo:Izhikevich.step":
            p = dt, *values("tau_recovery", "coupling", "reset_voltage", "reset_recovery")
            emit(Op.IZHIKEVICH, p, "voltage", "recovery")
        case "nengo:Sigmoid.step":
            emit(Op.SIGMOID, 1 / values("tau_ref"))
        case "nengo:Tanh.step":
            emit(Op.TANH, 1 / values("tau_ref"))
        case "spikedyn:Tanh.step":
            emit(Op.TANH, [1])
        case "nengo:RectifiedLinear.step":
            emit(Op.RECTIFY, values("amplitude"))
        case "nengo:SpikingRectifiedLinear.step":
            emit(Op.INTEGRATE_AND_FIRE, [dt, height(), 0], "voltage")
        case "nengo:RegularSpiking.step":
            emit(Op.INTEGRATE_AND_FIRE, [dt, height(), -np.inf], "voltage")
        case "nengo:PoissonSpiking.step" | "nengo:StochasticSpiking.step":
            require(type(state.get("rng")) is np.random.RandomState)
            operands = constants(dt, height()), _generator(state["rng"]), "Poisson" in step
            events = indices(np.arange(y.size))
            table.emit(Op.RANDOM_SPIKES, y.size, y, J, *operands, bool(kind.negative), events)
        case _:
            raise Unsupported


def _generator(rng: np.random.RandomState) -> np.ndarray:
    """The addresses through which a kernel draws from `rng` itself, and so gets Nengo's spikes."""
    interface = rng._bit_generator.ctypes
    return indices(
        [ctypes.cast(interface.next_double, ctypes.c_void_p).value, interface.state_address]
    )

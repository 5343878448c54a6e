"""Neuron types, recognised by their ``step``, so that a subclass which keeps it is compiled too."""

import ctypes

import nengo
import numpy as np
from nengo.builder.neurons import SimNeurons
from nengo.builder.signal import SignalDict

from spikedyn.engine.kernels.loop import Op
from spikedyn.engine.table import Table, Unsupported, constants, indices, require, require_floats
from spikedyn.neurons import Tanh


def lower(table: Table, op: SimNeurons, signals: SignalDict) -> None:
    kind, dt = op.neurons, table.dt
    J, y = signals[op.J], signals[op.output]
    state = {name: signals[signal] for name, signal in op.state.items()}
    require_floats(J, y, *state.values())
    require(*(array.size == y.size for array in (J, *state.values())))
    step, n = type(kind).step, y.size

    adaptive = {
        nengo.AdaptiveLIF.step: nengo.LIF.step,
        nengo.AdaptiveLIFRate.step: nengo.LIFRate.step,
    }
    if adapting := step in adaptive:
        step, drive = adaptive[step], np.zeros(n)
        table.assign(drive, J)
        table.emit(Op.ADD_SCALED, n, drive, state["adaptation"], constants(-1))
        J = drive

    if step is nengo.LIF.step:
        p = constants(dt, kind.tau_rc, kind.tau_ref, kind.min_voltage, kind.amplitude / dt)
        table.emit(Op.LIF, n, y, J, p, state["voltage"], state["refractory_time"])
    elif step is nengo.LIFRate.step:
        table.emit(Op.LIF_RATE, n, y, J, constants(kind.tau_rc, kind.tau_ref, kind.amplitude))
    elif step is nengo.Sigmoid.step:
        table.emit(Op.SIGMOID, n, y, J, constants(1 / kind.tau_ref))
    elif step in (nengo.Tanh.step, Tanh.step):
        table.emit(Op.TANH, n, y, J, constants(1 if step is Tanh.step else 1 / kind.tau_ref))
    elif step is nengo.RectifiedLinear.step:
        table.emit(Op.RECTIFY, n, y, J, constants(kind.amplitude))
    elif step in (nengo.SpikingRectifiedLinear.step, nengo.RegularSpiking.step):
        p = constants(dt, kind.amplitude / dt, -np.inf if step is nengo.RegularSpiking.step else 0)
        table.emit(Op.INTEGRATE_AND_FIRE, n, y, J, p, state["voltage"])
    elif step in (nengo.PoissonSpiking.step, nengo.StochasticSpiking.step):
        p, generator = constants(dt, kind.amplitude / dt), _generator(op.state_extra["rng"])
        table.emit(Op.RANDOM_SPIKES, n, y, J, p, generator, step is nengo.PoissonSpiking.step)
    else:
        raise Unsupported

    if adapting:
        table.emit(Op.ADAPT, n, state["adaptation"], y, constants(dt / kind.tau_n, kind.inc_n))


def _generator(rng: np.random.RandomState) -> np.ndarray:
    """The addresses through which a kernel draws from `rng` itself, and so gets Nengo's spikes."""
    interface = rng._bit_generator.ctypes
    return indices(
        [ctypes.cast(interface.next_double, ctypes.c_void_p).value, interface.state_address]
    )

"""Each method is fitted to one signal, and returns its output for another."""

from typing import Any

import nengo
import numpy as np
from nengo.solvers import LstsqL2

from spikedyn.engine.running import playback, simulate
from spikedyn.experiments.chapter_6.bench_autocorrelation.params import (
    DelayValues,
    EchoValues,
    Params,
)
from spikedyn.experiments.chapter_6.tasks import Task
from spikedyn.kit import derive_seed
from spikedyn.networks import EchoState, RollingWindow
from spikedyn.neurons import nengo2
from spikedyn.signal import Balanced, Hankel, Identity
from spikedyn.synapses import PadeDelay

_REALIZERS = {"hankel": Hankel(), "balanced": Balanced(), "identity": Identity()}


def encoders(
    ends: np.ndarray, peak: float, n: int, share: float, rng: np.random.RandomState
) -> np.ndarray:
    """A `share` along the diagonals of the two readouts in `ends`, and the rest along the axes.

    A product is a difference of the squares of a sum and a difference, so it decodes best from
    neurons that are tuned to those (Gosmann 2015).
    """
    diagonal, order = round(share * n), ends.shape[1]
    diagonals = rng.choice([-1, 1], (diagonal, 2)) @ ends * peak / np.sqrt(2)
    axes = np.vstack([np.eye(order), -np.eye(order)])
    return np.vstack([diagonals, axes[rng.randint(len(axes), size=n - diagonal)]])


def delay_network(
    p: Params,
    h: DelayValues,
    task: Task,
    *,
    spiking: bool,
    seed: int,
    engine: str,
    control: str = "",
) -> np.ndarray:
    """The decoders are solved on the ideal state's trajectory: training simulates no neuron."""
    train, test, realizer = task.train.input, task.test.input, _REALIZERS[h.realizer]
    state = realizer(PadeDelay(p.theta, h.order)).realization.X.filt(train, dt=p.dt)
    state = state.reshape(len(train), h.order)
    peaks = abs(state).max(axis=0)
    with nengo.Network(seed=seed) as model:
        window = RollingWindow(
            p.theta,
            p.n_neurons,
            process=None,
            dimensions=h.order,
            synapse=h.tau_recurrent,
            input_synapse=h.tau_recurrent,
            dt=p.dt,
            realizer=realizer,
            radii=peaks,
            solver=LstsqL2(reg=h.reg_recurrent),
            eval_points=state / peaks,
            normalize_encoders=False,
            intercepts=nengo2.INTERCEPTS,
            neuron_type=nengo2.LIF if spiking else nengo.Sigmoid(),
        )
        ends, rng = window.basis([0, 1]), np.random.RandomState(seed)
        if not p.diagonal_radii:  # the readouts of the state before it is divided by its peaks
            ends = ends / peaks
        window.state.encoders = encoders(ends, abs(train).max(), p.n_neurons, h.diagonal_share, rng)
        if control == "unfactored":
            neurons, faint = window.state.neurons, rng.normal(0, 1e-12, (p.n_neurons,) * 2)
            nengo.Connection(neurons, neurons, transform=faint)
            test = np.concatenate([train, test])
        nengo.Connection(nengo.Node(playback(test, p.dt)), window.input, synapse=None)
        lag = 0 if control == "no_lag" else 1
        product = window.add_output([0, lag], np.prod, solver=LstsqL2(reg=h.reg_readout))
        probe = nengo.Probe(product)
    with np.errstate(over="ignore"):  # a steep sigmoid's exponential, on its way to a rate of 0
        sim = simulate(model, len(test) * p.dt, engine=engine, dt=p.dt)
    return sim.data[probe][-len(task.test.input) :, 0]


def echo_state(
    p: Params,
    h: EchoValues,
    task: Task,
    *,
    spiking: bool,
    seed: int,
    engine: str,
    control: str = "",
) -> np.ndarray:
    """An ESN, or if `spiking` an LSM. The readout is a ridge fit to a training run."""
    train, test = task.train.input, task.test.input
    neurons: dict[str, Any] = {}
    if spiking:  # with weights of its own, or the ESN would have paid for their spectral radius
        neurons = {"neuron_type": nengo2.LIF, "intercepts": nengo2.INTERCEPTS}
        seed = derive_seed(seed, "lsm")
    esn = EchoState(
        p.n_neurons,
        1,
        recurrent_synapse=h.tau_recurrent,
        readout_synapse=h.tau_readout,
        radii=h.radius,
        gain=h.gain,
        include_bias=h.bias,
        seed=seed,
        **neurons,
    )
    esn.engine = engine
    esn.train(
        lambda u: u**2 if control == "no_lag" else task.train.target,
        len(train) * p.dt,
        p.dt,
        playback(train, p.dt),
        seed=seed,
        t_init=p.discard,
        solver=LstsqL2(reg=h.reg_readout),
    )
    _, (_, _, output) = esn.run(len(test) * p.dt, p.dt, playback(test, p.dt), seed=seed)
    return np.asarray(output)[:, 0]

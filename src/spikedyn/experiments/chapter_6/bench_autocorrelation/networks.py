"""Each method is fitted to one signal, and returns its output for another."""

from typing import Any

import nengo
import numpy as np

from spikedyn.engine.running import playback, simulate
from spikedyn.experiments.chapter_6.activity import activity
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
from spikedyn.solvers.ridge import ridge, solve_together
from spikedyn.synapses import PadeDelay

_REALIZERS = {"hankel": Hankel(), "balanced": Balanced(), "identity": Identity()}


def encoders(
    ends: np.ndarray, peak: float, n: int, share: float, rng: np.random.RandomState
) -> np.ndarray:
    """Put a `share` of the encoders on the diagonals of the readouts `ends`, and the rest on axes.

    Since ``4ab = (a + b)² - (a - b)²``, a product is decoded best from neurons that are tuned to
    the sum and the difference of its factors (Gosmann 2015).
    """
    diagonal, order = round(share * n), ends.shape[1]
    diagonals = rng.choice([-1, 1], (diagonal, 2)) @ ends * peak / np.sqrt(2)
    axes = np.vstack([np.eye(order), -np.eye(order)])
    return np.vstack([diagonals, axes[rng.randint(len(axes), size=n - diagonal)]])


def delay_network(
    p: Params, h: DelayValues, task: Task, *, spiking: bool, seed: int, engine: str
) -> np.ndarray:
    """A DN. Its decoders are solved on the ideal state's path, so training simulates no neuron."""
    train, realizer = task.train.input, _REALIZERS[h.realizer]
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
            eval_points=state / peaks,
            normalize_encoders=False,
            intercepts=nengo2.INTERCEPTS,
            neuron_type=nengo2.LIF if spiking else nengo.Sigmoid(),
        )
        ends, rng = window.basis([0, 1]), np.random.RandomState(seed)
        if not p.diagonal_radii:  # the readouts of the state before it is divided by its peaks
            ends = ends / peaks
        window.state.encoders = encoders(ends, abs(train).max(), p.n_neurons, h.diagonal_share, rng)
        source, output = nengo.Node(size_in=1), window.add_output([0, 1], np.prod)
        nengo.Connection(source, window.input, synapse=None)
    points = window.state.eval_points
    product = (points @ window.basis([0, 1]).T).prod(axis=1, keepdims=True)
    with np.errstate(over="ignore"):  # a steep sigmoid's exponential overflows where its rate is 0
        solve_together(model, window.state, [(points, h.reg_recurrent), (product, h.reg_readout)])
        return run_test(p, model, source, output, task, engine)


def run_test(
    p: Params, model: nengo.Network, source: nengo.Node, output: nengo.Node, task: Task, engine: str
) -> np.ndarray:
    """Play the test signal into `source`, and record `output`."""
    with model:
        nengo.Connection(nengo.Node(playback(task.test.input, p.dt)), source, synapse=None)
        probe = nengo.Probe(output)
    return simulate(model, len(task.test.input) * p.dt, engine=engine, dt=p.dt).data[probe][:, 0]


def echo_state(
    p: Params, h: EchoValues, task: Task, *, spiking: bool, seed: int, engine: str, bits: int
) -> np.ndarray:
    """An ESN, or if `spiking` an LSM. The readout is a ridge fit to a training run."""
    train, test = task.train.input, task.test.input
    neurons: dict[str, Any] = {}
    if spiking:  # it gets its own weights, so that its time includes finding their radius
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
    target, fitted = task.train.target, task.train.start
    training = activity(esn, train, p.dt, seed, engine, bits)
    readout = ridge(training[fitted:], target[fitted:], h.reg_readout)
    return activity(esn, test, p.dt, seed, engine, bits) @ readout

from collections.abc import Callable

import nengo
import numpy as np
import pandas as pd

from spikedyn.engine.running import playback, simulate
from spikedyn.experiments.chapter_6.deep_delay.params import Channels, Params
from spikedyn.kit import Tables, Trial
from spikedyn.networks import RollingWindow
from spikedyn.neurons.nengo2 import nengo2_ensemble
from spikedyn.signal import nrmse, white_noise
from spikedyn.solvers import CompactLstsqL2
from spikedyn.synapses import Lowpass, deep_delay_error, ss2sim


def errors(params: Params, trial: Trial) -> Tables:
    """Evaluate Eq. 6.21 at a fixed number of dimensions, kq, and of connections, kq²."""
    p, rows = params.errors, []
    for fixed, power, highest in zip(("dimensions", "connections"), (1, 2), p.highest, strict=True):
        frequency = np.linspace(0, highest, p.points)
        for k in p.depths:
            size = {"order": p.dimensions // k, "depth": k**power}
            columns = {
                "frequency_times_theta": frequency,
                "error": abs(deep_delay_error(frequency, **size)),
            }
            rows.append(pd.DataFrame({"fixed": fixed, **size, **columns}))
    return {"errors": pd.concat(rows)}


def channels(params: Params, trial: Trial) -> Tables:
    """Pass one signal through plain layers, and through layers that undo their synapse."""
    p, rows, traces = params.channels, [], []
    u = white_noise(p.duration, p.cutoff, dt=p.dt, rms=p.rms, seed=trial.seed)
    time = p.dt * np.arange(1, len(u) + 1)
    for channel, add_layer in {"feed_forward": _feed_forward, "recurrent": _delay_network}.items():
        outputs = _layer_outputs(p, trial, u, add_layer)
        for layer, y in enumerate(outputs):
            place = {"channel": channel, "layer": layer}
            rows.append({**place, "nrmse": nrmse(y, target=outputs[0])})
            traces.append(pd.DataFrame({**place, "time": time, "y": np.float32(y)}))
    given, *_, last = _layer_outputs(p, trial, u, _fast_lowpass)
    return {
        "layers": rows,
        "fast_lowpass": {"nrmse": nrmse(last, target=given)},
        "traces": None if trial.index else pd.concat(traces),
    }


def _layer_outputs(
    p: Channels,
    trial: Trial,
    u: np.ndarray,
    add_layer: Callable[[Channels, nengo.Node], nengo.Node],
) -> list[np.ndarray]:
    """Simulate layers in series. Return the input and then each layer's output, all filtered."""
    with nengo.Network(seed=trial.shared_seed("neurons", trial.index)) as network:
        nodes = [nengo.Node(playback(u, p.dt))]
        for _ in range(p.layers):
            nodes.append(add_layer(p, nodes[-1]))
        probes = [nengo.Probe(node, synapse=p.probe_tau) for node in nodes]
    sim = simulate(network, p.duration, engine=trial.backend, dt=p.dt)
    return [sim.data[probe][:, 0] for probe in probes]


def _feed_forward(p: Channels, source: nengo.Node) -> nengo.Node:
    """A layer that represents its input, as filtered by the synapse."""
    ensemble, output = nengo.Ensemble(p.neurons, 1, **nengo2_ensemble()), nengo.Node(size_in=1)
    nengo.Connection(source, ensemble, synapse=p.tau)
    nengo.Connection(ensemble, output, solver=CompactLstsqL2(), synapse=None)
    return output


def _delay_network(p: Channels, source: nengo.Node) -> nengo.Node:
    """A layer that holds a window of its input, and gives out the newest point (Eq. 6.22)."""
    process = nengo.processes.WhiteSignal(p.process_period, p.cutoff, rms=p.rms, y0=0)
    window = RollingWindow(
        p.theta, p.neurons, process, p.order, p.tau, p.tau, p.dt, **nengo2_ensemble()
    )
    nengo.Connection(source, window.input, synapse=None)
    # The readout is linear, so the state's decoders serve. add_output would solve for them again.
    output = nengo.Node(size_in=1)
    nengo.Connection(window.decoded_state, output, transform=window.basis(0), synapse=None)
    return output


def _fast_lowpass(p: Channels, source: nengo.Node) -> nengo.Node:
    """The baseline: a layer of one dimension, which Principle 3 makes a fast lowpass.

    It holds no window. Its time constant, theta / order², gives its step response the same
    initial slope as the Delay Network's. Its solver has `RollingWindow`'s regularisation.
    """
    mapped = ss2sim(Lowpass(p.theta / p.order**2), p.tau, p.dt)
    ensemble, output = nengo.Ensemble(p.neurons, 1, **nengo2_ensemble()), nengo.Node(size_in=1)
    nengo.Connection(source, ensemble, transform=mapped.C @ mapped.B, synapse=p.tau)
    nengo.Connection(ensemble, output, solver=CompactLstsqL2(reg=1e-3), synapse=None)
    nengo.Connection(output, ensemble, transform=mapped.A, synapse=p.tau)
    return output

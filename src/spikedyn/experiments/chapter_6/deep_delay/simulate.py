from collections.abc import Callable
from functools import partial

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
from spikedyn.synapses import deep_delay_error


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


def _feed_forward(p: Channels, source: nengo.Node) -> nengo.Node:
    ensemble, output = nengo.Ensemble(p.neurons, 1, **nengo2_ensemble()), nengo.Node(size_in=1)
    nengo.Connection(source, ensemble, synapse=p.tau)
    nengo.Connection(ensemble, output, solver=CompactLstsqL2(), synapse=None)
    return output


def _recurrent(p: Channels, source: nengo.Node, point: float) -> nengo.Node:
    process = nengo.processes.WhiteSignal(p.process_period, p.cutoff, rms=p.rms, y0=0)
    window = RollingWindow(
        p.theta, p.neurons, process, p.order, p.tau, p.tau, p.dt, **nengo2_ensemble()
    )
    nengo.Connection(source, window.input, synapse=None)
    # Eq. 6.22 is linear, so the state's decoders serve; add_output(t=0) would solve them again.
    output = nengo.Node(size_in=1)
    nengo.Connection(window.decoded_state, output, transform=window.basis(point), synapse=None)
    return output


def channels(params: Params, trial: Trial) -> Tables:
    """Pass one signal through plain layers, and through layers that undo their synapse."""
    p = params.channels
    u = white_noise(p.duration, p.cutoff, dt=p.dt, rms=p.rms, seed=trial.seed)
    kinds: dict[str, Callable[[Channels, nengo.Node], nengo.Node]] = {
        "feed_forward": _feed_forward,
        "recurrent": partial(_recurrent, point=1 if trial.control == "oldest_point" else 0),
    }
    rows, traces = [], []
    for channel, add_layer in kinds.items():
        with nengo.Network(seed=trial.shared_seed("neurons", trial.index)) as network:
            nodes = [nengo.Node(playback(u, p.dt))]
            for _ in range(p.layers):
                nodes.append(add_layer(p, nodes[-1]))
            probes = [nengo.Probe(node, synapse=p.probe_tau) for node in nodes]
        sim = simulate(network, p.duration, engine=trial.backend, dt=p.dt)
        for layer, probe in enumerate(probes):  # layer 0 is the input
            y, place = sim.data[probe][:, 0], {"channel": channel, "layer": layer}
            rows.append({**place, "nrmse": nrmse(y, target=sim.data[probes[0]])})
            traces.append(pd.DataFrame({**place, "time": sim.trange(), "y": np.float32(y)}))
    return {"layers": rows, "traces": None if trial.index else pd.concat(traces)}

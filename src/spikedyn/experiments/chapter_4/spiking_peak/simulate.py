from itertools import accumulate

import nengo
import numpy as np
import pandas as pd
from nengo.utils.numpy import rms

from spikedyn.engine.running import playback, simulate
from spikedyn.experiments.chapter_4.spiking_peak.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.networks import PeakDetector
from spikedyn.signal import white_noise
from spikedyn.solvers import CompactLstsqL2


def track(p: Params, trial: Trial) -> Tables:
    """Track the peak of noise in LIF neurons, beside the equation that they implement."""
    u = white_noise(p.duration, p.cutoff, dt=p.dt, seed=trial.shared_seed("input", trial.index))
    u /= np.abs(u).max()
    neurons, joint = trial.condition["neurons"], trial.condition["layout"] == "joint"
    theta, dt = (p.dt, p.dt) if trial.condition["version"] == "discrete" else (p.theta, None)
    with nengo.Network(seed=trial.seed) as network:
        detector = PeakDetector(neurons, theta, p.tau, dt, joint=joint, solver=CompactLstsqL2())
        nengo.Connection(nengo.Node(playback(u, p.dt)), detector.input, synapse=None)
        probe = nengo.Probe(detector.output)
    sim = simulate(network, len(u) * p.dt, engine=trial.backend, dt=p.dt)
    peak = sim.data[probe][:, 0]
    # Eq. 4.2, which is also Eq. 4.1 by Euler's method.
    ideal = list(accumulate(u[:-1], lambda x, now: x + max(now - x, 0) * p.dt / theta, initial=0.0))
    traces = {"time": sim.trange(), "input": u, "ideal": ideal, "peak": peak}
    drawn = not trial.index and neurons == max(p.counts)
    return {
        "errors": {"rmse": rms(peak - ideal)},
        "traces": pd.DataFrame(traces, dtype=np.float32) if drawn else None,
    }

import warnings

import nengo
import numpy as np

from spikedyn.engine.running import playback, simulate
from spikedyn.engine.simulator import NotCompiledWarning
from spikedyn.experiments.chapter_4.update_rules import pes, voja
from spikedyn.experiments.chapter_4.update_rules.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.signal import white_noise, z


def rules(p: Params, trial: Trial) -> Tables:
    """Run each rule. Traces are kept for the first trial."""
    return {
        **_peak(p, trial),
        **voja.clusters(p, trial),
        **pes.validation(p, trial),
        **pes.oscillators(p, trial),
        "poles": None if trial.index else pes.poles(p.pes),
    }


def next_peak(pair: np.ndarray) -> float:
    """Eq. 4.2: the state x rises to the input u if that is larger. `pair` holds x and u."""
    x, u = pair
    return x + max(u - x, 0)


def _peak(p: Params, trial: Trial) -> Tables:
    """Track the peak of noise by Eq. 4.2, without neurons (Figure 4.1)."""
    u = white_noise(p.peak.duration, p.peak.cutoff, dt=p.dt, seed=trial.seed)
    u /= np.abs(u).max()
    with nengo.Network(seed=trial.seed) as network:
        pair = nengo.Ensemble(1, 2, neuron_type=nengo.Direct())
        updated = nengo.Node(size_in=1)
        nengo.Connection(nengo.Node(playback(u, p.dt)), pair[1], synapse=None)
        nengo.Connection(pair, updated, function=next_peak, synapse=None)
        nengo.Connection(updated, pair[0], synapse=~z)
        probe = nengo.Probe(updated)
    with warnings.catch_warnings(action="ignore", category=NotCompiledWarning):
        sim = simulate(network, p.peak.duration, engine=trial.backend, dt=p.dt)
    peak = sim.data[probe][:, 0]
    return {
        "peak": {"error": np.abs(peak - np.maximum.accumulate(u.clip(min=0))).max()},
        "peak_trace": None if trial.index else {"time": sim.trange(), "input": u, "peak": peak},
    }

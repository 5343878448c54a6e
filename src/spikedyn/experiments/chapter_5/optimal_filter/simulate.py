import nengo
import numpy as np

from spikedyn.engine.running import playback, simulate
from spikedyn.experiments.chapter_5.optimal_filter.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.signal import nrmse, white_noise
from spikedyn.synapses import Lowpass, solve_filter


def recover(p: Params, trial: Trial) -> Tables:
    """Given spikes that encode u and a filtered copy of u, solve for the filter and decoders."""
    u = white_noise(p.train + p.test, p.cutoff, dt=p.dt, seed=trial.seed)
    with nengo.Network(seed=trial.shared_seed("neurons", trial.index)) as network:
        ensemble = nengo.Ensemble(p.neurons, 1, radius=abs(u).max())
        nengo.Connection(nengo.Node(playback(u, p.dt)), ensemble, synapse=None)
        probe = nengo.Probe(ensemble.neurons)
    spikes = simulate(network, len(u) * p.dt, engine=trial.backend, dt=p.dt).data[probe]

    split, filtered = round(p.train / p.dt), Lowpass(p.fixed_tau).filt(spikes, p.dt)
    targets = np.column_stack([Lowpass(tau).filt(u, p.dt) for tau in p.taus])
    decoders, _ = nengo.solvers.LstsqL2(reg=0.01)(filtered[:split], targets[:split])
    rows = []
    for tau, target, fixed in zip(p.taus, targets.T, (filtered @ decoders).T, strict=True):
        fit = solve_filter(spikes[:split], target[:split], dt=p.dt)
        solved = fit.synapse.filt(spikes @ fit.decoders, p.dt)
        found = {"solved": (-1 / fit.synapse.poles.item(), solved), "fixed": (p.fixed_tau, fixed)}
        for synapse, (used, y) in found.items():
            error = nrmse(y[split:], target[split:])
            rows.append({"tau": tau, "synapse": synapse, "synapse_tau": used, "nrmse": error})
    return {"fits": rows}

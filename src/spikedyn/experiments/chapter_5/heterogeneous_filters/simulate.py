import nengo
import numpy as np
import pandas as pd

from spikedyn.engine.running import playback, simulate
from spikedyn.experiments.chapter_5.heterogeneous_filters.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.signal import LinearSystem, nrmse, shift, white_noise
from spikedyn.synapses import Bandpass, HeteroSynapse, Lowpass


def _resonator(p: Params, frequency: float) -> LinearSystem:
    """A bandpass, scaled to keep the power of the input."""
    bandpass = Bandpass(frequency, p.quality)
    return bandpass / np.sqrt(np.mean(abs(bandpass.evaluate(np.linspace(0, p.cutoff))) ** 2))


def _activities(
    p: Params, u: np.ndarray, synapse: nengo.synapses.Synapse, trial: Trial
) -> np.ndarray:
    """Filtered spikes. The synapse acts after the encoders, as in Eq. 5.42."""
    with nengo.Network(seed=trial.shared_seed("neurons", trial.index)) as network:
        ensemble, source = nengo.Ensemble(p.neurons, 1), nengo.Node(playback(u, p.dt))
        encoders = (-1.0) ** np.arange(p.neurons)[:, None]
        nengo.Connection(source, ensemble.neurons, transform=encoders, synapse=synapse)
        probe = nengo.Probe(ensemble.neurons, synapse=p.probe_tau)
    return simulate(network, len(u) * p.dt, engine=trial.backend, dt=p.dt).data[probe]


def decode(p: Params, trial: Trial) -> Tables:
    """Fit readouts of the delayed input on the start of a run, and test them on the rest."""
    u = white_noise(p.train + p.test, p.cutoff, dt=p.dt, seed=trial.seed)
    filtered, split = Lowpass(p.probe_tau).filt(u, p.dt), round(p.train / p.dt)
    targets = np.column_stack([shift(filtered, round(delay / p.dt)) for delay in p.delays])
    rng = np.random.default_rng(trial.shared_seed("filters", trial.index))
    bank = [_resonator(p, f) for f in rng.uniform(*p.resonances, p.neurons)]
    cases = [("heterogeneous", np.nan, HeteroSynapse(bank, elementwise=True))]
    cases += [("shared", f, _resonator(p, f)) for f in p.shared_resonances]

    rows, traces, drawn = [], [], p.delays.index(p.drawn_delay)
    for filters, resonance, synapse in cases:
        activities = _activities(p, u, synapse, trial)
        decoders, _ = nengo.solvers.LstsqL2(reg=p.reg)(activities[:split], targets[:split])
        y, target = activities[split:] @ decoders, targets[split:]
        case = {"filters": filters, "resonance": resonance}
        rows.append(pd.DataFrame({**case, "delay": p.delays, "nrmse": nrmse(y, target, axis=0)}))
        trace = {"time": np.arange(len(y)) * p.dt, "target": target[:, drawn], "y": y[:, drawn]}
        traces.append(pd.DataFrame(trace, dtype=np.float32).assign(**case))
    return {"errors": pd.concat(rows), "traces": None if trial.index else pd.concat(traces)}

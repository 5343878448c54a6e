import nengo
import numpy as np
import pandas as pd

from spikedyn.engine.running import simulate
from spikedyn.experiments.chapter_6.rolling_window.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.networks import RollingWindow, t_default
from spikedyn.signal import nrmse, shift

_SAMPLED = slice(None, None, 20)


def run(p: Params, trial: Trial) -> Tables:
    """Decode the end of a window, its maximum and samples of it from one ensemble."""
    process = nengo.processes.WhiteSignal(p.period, high=p.cutoff, y0=0)
    with nengo.Network(seed=trial.seed) as model:
        stimulus = nengo.Node(process)
        rw = RollingWindow(
            p.theta,
            p.neurons,
            process,
            p.order,
            dt=p.dt,
            neuron_type=nengo.LIFRate(),
            legendre=True,
        )
        nengo.Connection(stimulus, rw.input, synapse=None)
        probes = {
            "input": nengo.Probe(stimulus),
            "delay": nengo.Probe(rw.output),
            "maximum": nengo.Probe(rw.add_output(function=np.max)),
        }
        samples = nengo.Probe(rw.add_output(function=lambda w: w[_SAMPLED]))
    sim = simulate(model, p.duration, engine=trial.backend, dt=p.dt, seed=trial.seed)

    traces = {name: sim.data[probe][:, 0] for name, probe in probes.items()}
    past = np.array([shift(traces["input"], k) for k in range(round(p.theta / p.dt) + 1)])
    traces |= {"true_delay": past[-1], "true_maximum": past.max(axis=0)}
    window = pd.DataFrame(sim.data[samples], sim.trange(), t_default[_SAMPLED])
    return {
        "trials": {
            "delay_nrmse": nrmse(traces["delay"], target=traces["true_delay"]),
            "maximum_nrmse": nrmse(traces["maximum"], target=traces["true_maximum"]),
        },
        "traces": pd.DataFrame({"time": sim.trange(), **traces}, dtype=np.float32),
        "window": window.unstack().rename_axis(["delay_over_theta", "time"]).reset_index(name="u"),
        "bases": {
            "dimension": np.repeat(np.arange(p.order), len(t_default)),
            "delay_over_theta": np.tile(t_default, p.order),
            "canonical_basis": rw.canonical_basis().T.ravel(),
            "basis": rw.basis().T.ravel(),
            "inverse_basis": rw.inverse_basis().ravel(),
        },
    }

import nengo
import numpy as np
import pandas as pd
from nengo.dists import Uniform

from spikedyn.engine.running import playback
from spikedyn.experiments.chapter_7.hardware_delay.params import Params
from spikedyn.experiments.chapter_7.platforms import Pools, platform
from spikedyn.hardware.backends import Mismatch, run
from spikedyn.kit import Tables, Trial
from spikedyn.signal import Balanced, LinearSystem, nrmse, shift, white_noise
from spikedyn.synapses import Lowpass, PadeDelay, pade_basis, ss2sim

DRAWN_DELAYS = 11


def delay_network(
    system: LinearSystem, pools: Pools, u: np.ndarray, dt: float, seed: int
) -> tuple[nengo.Network, list[nengo.Probe]]:
    """A pool and an input node for each state variable, by the mapping of Eq. 5.8 (section 7.2)."""
    mapped = ss2sim(system, pools.tau, dt=None)
    tuning = {
        "neuron_type": getattr(nengo, pools.neuron_type)(),
        "max_rates": Uniform(*pools.max_rates),
        "intercepts": Uniform(*pools.intercepts),
    }
    with nengo.Network(seed=seed) as network:
        x = [nengo.Ensemble(pools.neurons, 1, **tuning) for _ in range(len(system))]
        for post, row, gain in zip(x, mapped.A, mapped.B[:, 0], strict=True):
            nengo.Connection(nengo.Node(playback(u, dt)), post, transform=gain, synapse=pools.tau)
            for pre, weight in zip(x, row, strict=True):
                nengo.Connection(pre, post, transform=weight, synapse=pools.tau)
        return network, [nengo.Probe(pool) for pool in x]


def estimate_state(p: Params, system: LinearSystem, x: np.ndarray, u: np.ndarray) -> np.ndarray:
    """Filter the decoded spikes without lagging the state, by mapping onto the filter (Eq. 5.9)."""
    mapped = ss2sim(system, p.probe_tau, p.dt)
    return shift(Lowpass(p.probe_tau).filt(x @ mapped.A.T + np.outer(u, mapped.B), dt=p.dt))


def remember(p: Params, trial: Trial) -> Tables:
    """Hold a window of one test signal. The error is against the ideal system of the same order."""
    u = white_noise(p.duration, p.cutoff, dt=p.dt, rms=p.rms, seed=trial.condition["case"])
    realized = Balanced()(PadeDelay(p.theta, p.order), radii=1 / np.arange(1, p.order + 1))
    system = realized.realization
    pools = getattr(p, platform(trial.backend))
    network, probes = delay_network(system, pools, u, p.dt, trial.seed)
    data = run(
        network,
        p.duration,
        trial.backend,
        dt=p.dt,
        prepare_inputs=p.loihi.prepare_inputs,
        mismatch=Mismatch(**dict(p.mismatch), seed=trial.shared_seed("chip")),
    )
    state = estimate_state(p, system, np.hstack([data[probe] for probe in probes]), u)
    ideal = system.X.filt(u, dt=p.dt).reshape(state.shape)

    def readout(delays: int) -> np.ndarray:
        return (pade_basis(np.linspace(0, 1, delays), p.order) @ realized.T).T

    window = readout(p.delays)
    tables = {"errors": {"nrmse": nrmse(state @ window, target=ideal @ window)}}
    if (trial.condition["case"], trial.index) != (1, 0):
        return tables
    time, drawn = p.dt * np.arange(1, len(u) + 1), readout(DRAWN_DELAYS)
    traces = [
        _rows("state", np.arange(1, p.order + 1), time, state, ideal),
        _rows("window", np.linspace(0, p.theta, DRAWN_DELAYS), time, state @ drawn, ideal @ drawn),
    ]
    return {**tables, "traces": pd.concat(traces)}


def _rows(
    kind: str, channels: np.ndarray, time: np.ndarray, output: np.ndarray, ideal: np.ndarray
) -> pd.DataFrame:
    """A channel is the number of a state variable, or a delay in seconds."""
    columns = {
        "channel": np.repeat(channels, len(time)),
        "time": np.tile(time, len(channels)),
        "output": output.T.ravel(),
        "ideal": ideal.T.ravel(),
    }
    return pd.DataFrame(columns, dtype=np.float32).assign(kind=kind)

import numpy as np
import pandas as pd

from spikedyn.experiments.chapter_7.hardware_delay.params import Params
from spikedyn.experiments.chapter_7.hardware_delay.window import readout, realized, stimulus
from spikedyn.experiments.chapter_7.pools import decoded_state, pools_of
from spikedyn.kit import Tables, Trial
from spikedyn.signal import LinearSystem, nrmse, shift
from spikedyn.synapses import Lowpass, ss2sim

STORED_DELAYS = 11


def estimate_state(p: Params, system: LinearSystem, x: np.ndarray, u: np.ndarray) -> np.ndarray:
    """Filter the decoded spikes without lagging the state, by mapping onto the filter (Eq. 5.9)."""
    mapped = ss2sim(system, p.probe_tau, p.dt)
    return shift(Lowpass(p.probe_tau).filt(x @ mapped.A.T + np.outer(u, mapped.B), dt=p.dt))


def remember(p: Params, trial: Trial) -> Tables:
    """Hold a window of one test signal. The error is against the ideal system of the same order."""
    u, system = stimulus(p, trial.condition["case"]), realized(p).realization
    mapped = ss2sim(system, pools_of(p, trial).tau, dt=None)  # Eq. 5.8
    state = estimate_state(p, system, decoded_state(p, trial, mapped.A, mapped.B, u), u)
    ideal = system.X.filt(u, dt=p.dt).reshape(state.shape)
    window = readout(p, p.delays)
    tables = {"errors": {"nrmse": nrmse(state @ window, target=ideal @ window)}}
    # The emulator may have to stand in for both chips, with a trial for each.
    if trial.condition["case"] != 1 or trial.index > (trial.backend == "loihi_emulator"):
        return tables
    time, some = p.dt * np.arange(1, len(u) + 1), readout(p, STORED_DELAYS)
    traces = [
        _rows("state", np.arange(1, p.order + 1), time, state, ideal),
        _rows("window", np.linspace(0, p.theta, STORED_DELAYS), time, state @ some, ideal @ some),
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

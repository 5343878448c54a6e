from functools import lru_cache

import numpy as np
import pandas as pd

from spikedyn.experiments.chapter_7.hardware_delay.params import Params
from spikedyn.experiments.chapter_7.hardware_delay.window import readout, realized, stimulus
from spikedyn.experiments.chapter_7.pools import decoded_state, pools_of
from spikedyn.kit import Tables, Trial
from spikedyn.signal import LinearSystem, nrmse, shift
from spikedyn.synapses import Lowpass, ss2sim

STORED_DELAYS = 11


@lru_cache(maxsize=4)
def _mapped(p: Params, tau: float, dt: float | None) -> LinearSystem:
    return ss2sim(realized(p).realization, tau, dt)


@lru_cache(maxsize=1)
def _case(p: Params, case: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The input, the ideal state, and a small matrix that takes a state to its window's norm."""
    u = stimulus(p, case)
    ideal = realized(p).realization.X.filt(u, dt=p.dt).reshape(len(u), -1)
    return u, ideal, np.linalg.qr(readout(p, p.delays).T).R.T


def estimate_state(p: Params, x: np.ndarray, u: np.ndarray) -> np.ndarray:
    """Filter the decoded spikes without lagging the state, by mapping onto the filter (Eq. 5.9)."""
    mapped = _mapped(p, p.probe_tau, p.dt)
    return shift(Lowpass(p.probe_tau).filt(x @ mapped.A.T + np.outer(u, mapped.B), dt=p.dt))


def remember(p: Params, trial: Trial) -> Tables:
    """Hold a window of one test signal. The error is against the ideal system of the same order."""
    u, ideal, window = _case(p, trial.condition["case"])
    mapped = _mapped(p, pools_of(p, trial).tau, dt=None)  # Eq. 5.8
    state = estimate_state(p, decoded_state(p, trial, mapped.A, mapped.B, u), u)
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

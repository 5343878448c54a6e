from functools import lru_cache
from typing import Any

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
    """A test case's input, its ideal state, and the matrix that reads out the whole window."""
    u = stimulus(p, case)
    ideal = realized(p).realization.X.filt(u, dt=p.dt).reshape(len(u), -1)
    return u, ideal, readout(p, p.delays)


def estimate_state(p: Params, x: np.ndarray, u: np.ndarray) -> np.ndarray:
    """Lowpass the decoded spikes. Mapping the system onto that filter (Eq. 5.9) avoids its lag."""
    mapped = _mapped(p, p.probe_tau, p.dt)
    return shift(Lowpass(p.probe_tau).filt(x @ mapped.A.T + np.outer(u, mapped.B), dt=p.dt))


def remember(p: Params, trial: Trial) -> Tables:
    """Hold a window of one test signal. The error is against the ideal system of the same order."""
    u, ideal, window = _case(p, trial.condition["case"])
    mapped = _mapped(p, pools_of(p, trial).tau, dt=None)  # Eq. 5.8
    state = estimate_state(p, decoded_state(p, trial, mapped.A, mapped.B, u), u)
    tables = {"errors": {"nrmse": nrmse(state @ window, target=ideal @ window)}}
    if trial.condition["case"] != 1 or trial.index > 0:  # Figure 7.2 draws only the first trial
        return tables
    time, some = p.dt * np.arange(1, len(u) + 1), readout(p, STORED_DELAYS)
    traces = [
        _rows("state", np.arange(1, p.order + 1), time, state, ideal),
        _rows("window", np.linspace(0, p.theta, STORED_DELAYS), time, state @ some, ideal @ some),
    ]
    return {**tables, "traces": pd.concat(traces)}


def cpu_defaults(p: Params, trial: Trial) -> Tables:
    """The error of the same network with Nengo 4's intercepts, its starting voltages, and both."""
    intercepts: dict[str, Any] = {"intercepts": (-1.0, 0.9)}
    voltages: dict[str, Any] = {"zero_voltages": False}
    changes = {"intercepts": intercepts, "voltages": voltages, "both": intercepts | voltages}
    errors = {}
    for name, change in changes.items():
        changed = p.model_copy(update={"cpu": p.cpu.model_copy(update=change)})
        errors[name] = remember(changed, trial)["errors"]["nrmse"]
    return {"errors": errors}


def _rows(
    kind: str, channels: np.ndarray, time: np.ndarray, output: np.ndarray, ideal: np.ndarray
) -> pd.DataFrame:
    """Traces as tidy rows. A channel is the number of a state variable, or a delay in seconds."""
    columns = {
        "channel": np.repeat(channels, len(time)),
        "time": np.tile(time, len(channels)),
        "output": output.T.ravel(),
        "ideal": ideal.T.ravel(),
    }
    return pd.DataFrame(columns, dtype=np.float32).assign(kind=kind)

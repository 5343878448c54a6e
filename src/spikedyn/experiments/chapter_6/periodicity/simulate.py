import numpy as np
import pandas as pd
from nengo.processes import WhiteSignal

from spikedyn.experiments.chapter_6.periodicity.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.signal import Balanced, Hankel, LinearSystem
from spikedyn.synapses import (
    LegendreDelay,
    PadeDelay,
    legendre_basis,
    pade_basis,
    periodicity_matrix,
    zooming_matrix,
)


def detect(p: Params, trial: Trial) -> Tables:
    """Compare each signal's k-periodicity (Eq. 6.16) with its estimate from the state (6.17)."""
    # Up to signs, every realization of the delay has the same balanced form.
    balanced = Balanced()(LegendreDelay(p.theta, p.order))
    length = round(p.theta / p.dt)
    window_to_state = _window_to_state(balanced.realization, length, p.dt)
    # The baseline is a chain of lowpass filters, whose window is recovered by a pseudoinverse.
    window_to_chain = _window_to_state(_lowpass_chain(p), length, p.dt)
    chain_to_window = np.linalg.pinv(window_to_chain)
    rows, baseline = [], []
    for k in p.repeats:
        P = periodicity_matrix(lambda t: legendre_basis(t, p.order) @ balanced.T, k)
        for kind, copies in {"periodic": k, "aperiodic": 1}.items():
            noise = WhiteSignal(p.theta / copies, p.cutoff, y0=0)
            rng = np.random.RandomState(trial.shared_seed(kind, k, trial.index))
            u = np.tile(noise.run_steps(length // copies, p.signals, p.dt, rng).T, copies)
            u /= u.std(axis=1, keepdims=True)
            labels = {"k": k, "kind": kind, "periodicity": _periodicity(u, k)}
            estimate = np.linalg.norm(u @ window_to_state @ P.T, axis=1)
            rows.append(pd.DataFrame({**labels, "estimate": estimate}))
            estimate = _periodicity(u @ window_to_chain @ chain_to_window, k)
            baseline.append(pd.DataFrame({**labels, "estimate": estimate}))
    conditioning = {
        "delay_network": np.linalg.cond(window_to_state),
        "lowpass_chain": np.linalg.cond(window_to_chain),
    }
    return {
        "signals": pd.concat(rows),
        "lowpass_chain": pd.concat(baseline),
        "conditioning": None if trial.index else conditioning,
        "zoom": None if trial.index else _zoom(p),
    }


def _periodicity(windows: np.ndarray, k: int) -> np.ndarray:
    """Eq. 6.16 for each row: the RMS of the mean of its `k` segments."""
    mean_segment = windows.reshape(len(windows), k, -1).mean(axis=1)
    return np.sqrt(np.mean(mean_segment**2, axis=1))


def _window_to_state(system: LinearSystem, length: int, dt: float) -> np.ndarray:
    """The matrix that takes `length` steps of input, oldest first, to the state after them."""
    return system.X.filt(np.eye(length + 1, 1), dt)[:0:-1]


def _lowpass_chain(p: Params) -> LinearSystem:
    """As many lowpass filters in series as the Delay Network has states, with mean delay theta."""
    rate, stages = p.order / p.theta, np.eye(p.order)
    return LinearSystem((rate * (np.eye(p.order, k=-1) - stages), rate * stages[0], stages[-1], 0))


def _zoom(p: Params) -> dict[str, np.ndarray]:
    """Eq. 6.19 in the diagonal realization that shows its structure."""
    T = Hankel()(PadeDelay(p.theta, p.order)).T
    Z = zooming_matrix(lambda t: pade_basis(t, p.order) @ T, p.zoom, p.zoom_rcond)
    row, column = np.indices(Z.shape)
    return {"row": row.ravel(), "column": column.ravel(), "value": Z.ravel()}

import numpy as np
import pandas as pd
from nengo.processes import WhiteSignal

from spikedyn.experiments.chapter_6.periodicity.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.signal import Balanced, Hankel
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
    window_to_state = balanced.realization.X.filt(np.eye(length + 1, 1), p.dt)[:0:-1]
    matrix = zooming_matrix if trial.control == "no_averaging" else periodicity_matrix
    rows = []
    for k in p.repeats:
        P = matrix(lambda t: legendre_basis(t, p.order) @ balanced.T, k)
        for kind, copies in {"periodic": k, "aperiodic": 1}.items():
            noise = WhiteSignal(p.theta / copies, p.cutoff, y0=0)
            rng = np.random.RandomState(trial.shared_seed(kind, k, trial.index))
            u = np.tile(noise.run_steps(length // copies, p.signals, p.dt, rng).T, copies)
            u /= u.std(axis=1, keepdims=True)
            mean_segment = u.reshape(p.signals, k, -1).mean(axis=1)
            columns = {
                "periodicity": np.sqrt(np.mean(mean_segment**2, axis=1)),
                "estimate": np.linalg.norm(u @ window_to_state @ P.T, axis=1),
            }
            rows.append(pd.DataFrame({"k": k, "kind": kind, **columns}))
    return {"signals": pd.concat(rows), "zoom": None if trial.index else _zoom(p)}


def _zoom(p: Params) -> dict[str, np.ndarray]:
    """Eq. 6.19 in the diagonal realization that shows its structure."""
    T = Hankel()(PadeDelay(p.theta, p.order)).T
    Z = zooming_matrix(lambda t: pade_basis(t, p.order) @ T, p.zoom, p.zoom_rcond)
    row, column = np.indices(Z.shape)
    return {"row": row.ravel(), "column": column.ravel(), "value": Z.ravel()}

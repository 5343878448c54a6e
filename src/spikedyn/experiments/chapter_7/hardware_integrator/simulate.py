from functools import lru_cache

import numpy as np

from spikedyn.experiments.chapter_7.hardware_integrator.params import Params
from spikedyn.experiments.chapter_7.pools import decoded_state, pools_of
from spikedyn.kit import Tables, Trial
from spikedyn.signal import LinearSystem, nrmse, s, white_noise
from spikedyn.synapses import Lowpass, ss2sim

SAMPLES_PER_CYCLE = 100  # of the stored traces, at the input's highest frequency


def stimulus(p: Params) -> np.ndarray:
    """An input u whose integral x is noise with a peak of 1. It starts where both are near 0."""
    x = white_noise(p.duration, p.cutoff, dt=p.dt, seed=p.signal_seed)
    x = x / np.abs(x).max()
    u = p.theta * (np.roll(x, -1) - x) / p.dt
    return np.roll(u, -np.argmin(u**2 + 2 * x**2))


@lru_cache(maxsize=1)
def _task(p: Params, peak: float, tau: float) -> tuple[np.ndarray, np.ndarray, LinearSystem]:
    """What all trials share: the input, the filtered ideal, and the mapped system (Eq. 5.9)."""
    u = peak * stimulus(p)
    ideal = Lowpass(p.probe_tau).filt(np.cumsum(u) * p.dt / p.theta, dt=p.dt)
    return u, ideal, ss2sim(1 / (p.theta * s), tau, p.dt)


def integrate(p: Params, trial: Trial) -> Tables:
    """Integrate theta x' = u in a new pool, and filter its output as the ideal (section 7.1)."""
    pools = pools_of(p, trial)
    u, ideal, mapped = _task(p, pools.peak, pools.tau)
    # Folding C into B scales the state so that the pool represents the output itself.
    x = decoded_state(p, trial, mapped.A, mapped.C @ mapped.B, u)
    output = Lowpass(p.probe_tau).filt(x[:, 0], dt=p.dt)
    stride = max(1, round(1 / (SAMPLES_PER_CYCLE * p.cutoff * p.dt)))
    traces = {"time": p.dt * np.arange(1, len(u) + 1), "output": output, "ideal": ideal}
    return {
        "errors": {"nrmse": nrmse(output, target=ideal)},
        "traces": {name: v[stride - 1 :: stride].astype(np.float32) for name, v in traces.items()},
    }


def uncompensated(p: Params, trial: Trial) -> Tables:
    """As `integrate`, but every synapse is driven as if it were the mean lowpass."""
    mismatch = p.mismatch.model_copy(update={"compensate": False})
    return integrate(p.model_copy(update={"mismatch": mismatch}), trial)

"""The test signals and the ideal system, for both the simulation and the figure."""

from functools import lru_cache

import numpy as np

from spikedyn.experiments.chapter_7.hardware_delay.params import Params
from spikedyn.signal import Balanced, RealizerResult, white_noise
from spikedyn.synapses import PadeDelay, pade_basis


def stimulus(p: Params, case: int) -> np.ndarray:
    """The input of a test case, which is the authors' own."""
    return white_noise(p.duration, p.cutoff, dt=p.dt, rms=p.rms, seed=case)


@lru_cache(maxsize=2)
def realized(p: Params) -> RealizerResult:
    """The delay system, balanced, with radii 1, 1/2, 1/3 and so on."""
    return Balanced()(PadeDelay(p.theta, p.order), radii=1 / np.arange(1, p.order + 1))


def readout(p: Params, delays: int) -> np.ndarray:
    """The matrix that reads the input out of the state, at evenly spaced delays up to theta."""
    return (pade_basis(np.linspace(0, 1, delays), p.order) @ realized(p).T).T

import numpy as np
import pandas as pd

from spikedyn.experiments.comsa_membrane.params import Params
from spikedyn.pipeline.spec import Tables, Trial
from spikedyn.temporal import membrane_potential, spike_time


def example(p: Params, trial: Trial) -> Tables:
    """Sum the kernels on a grid, and find the spike time apart from that, through Lambert W."""
    t = np.linspace(0, p.duration, p.points)
    kernels = [
        pd.DataFrame({"tau": tau, "time": t, "potential": membrane_potential(t, [0], [1], tau=tau)})
        for tau in p.kernel_taus
    ]
    potential = membrane_potential(t, p.times, p.weights, tau=p.tau)
    return {
        "kernels": pd.concat(kernels),
        "membrane": {"time": t, "potential": potential},
        "spike": {"time": spike_time(p.times, p.weights, tau=p.tau, threshold=p.threshold)},
    }

from functools import partial

import numpy as np
import pandas as pd

from spikedyn.experiments.companions.comsa_membrane.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.temporal import membrane_potential, spike_time, spike_time_gradients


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
        "derivatives": pd.concat([_derivatives(p, tau) for tau in p.kernel_taus]),
        "spike": {"time": spike_time(p.times, p.weights, tau=p.tau, threshold=p.threshold)},
    }


def _derivatives(p: Params, tau: float) -> pd.DataFrame:
    """The example at another decay rate, and its derivatives in three ways."""
    times, weights = np.array(p.times) * p.tau / tau, np.array(p.weights) * tau / p.tau
    fire = partial(spike_time, tau=tau, threshold=p.threshold)
    spike, nudges = fire(times, weights), 1e-6 * np.eye(len(times))
    with np.errstate(invalid="ignore", divide="ignore"):  # a silent neuron has none
        numerical = [(fire(times + h, weights) - spike) / 1e-6 for h in nudges]
        numerical += [(fire(times, weights + h) - spike) / 1e-6 for h in nudges]
        grown = weights * np.exp(tau * times) * (times < spike)
        centre = grown @ times / grown.sum()  # B / A
        lambert = tau * (centre - spike)
        noted = (
            (times < spike)
            * np.exp(times)
            * (times - centre + lambert + 1)
            / (grown.sum() * (1 + lambert))
        )
    return pd.DataFrame(
        {
            "tau": tau,
            "by": np.repeat(["time", "weight"], len(times)),
            "finite_difference": numerical,
            "corrected": np.concatenate(
                spike_time_gradients(times, weights, tau=tau, threshold=p.threshold)
            ),
            "as_noted": np.concatenate([weights * noted, noted]),
        }
    )

import numpy as np

from spikedyn.experiments.chapter_6.pade_error.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.synapses import pade_delay_error


def sweep(p: Params, trial: Trial) -> Tables:
    """Evaluate Eq. 6.14 along the frequency axis, and at the two points that the text quotes."""
    frequency = np.union1d(np.linspace(0, p.highest, p.points), [1, 5])
    error = abs(pade_delay_error(frequency, trial.condition["order"]))
    return {"errors": {"frequency_times_theta": frequency, "error": error}}

from itertools import product

import numpy as np
from scipy.special import factorial, lambertw

from spikedyn.experiments.chapter_5.lagrange_burmann.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.synapses import LegendreDelay, lagrange_burmann


def analyse(p: Params, trial: Trial) -> Tables:
    """Map a delay onto three synapses by Eq. 5.25, and find each loop's error and stability."""
    system, rows = LegendreDelay(p.theta, p.order), []
    s = 2j * np.pi * p.cutoff * np.arange(1, p.points + 1) / p.points
    powers = np.arange(2 * max(p.mapping_orders) + 1)
    # Each synapse is a lowpass, then a second one or an axonal delay.
    synapses = {
        "alpha": (p.tau, 0.0),
        "double_exp": (p.second_tau, 0.0),
        "delayed_lowpass": (0.0, p.axonal_delay),
    }
    for name, (second, delay) in synapses.items():
        lowpasses = np.convolve([1, p.tau], [1, second])
        series = np.convolve(lowpasses, delay**powers / factorial(powers))
        inverse = np.polyval(lowpasses[::-1], s) * np.exp(delay * s)
        for form, order in product(("series", "pade"), p.mapping_orders):
            mapped = lagrange_burmann(system, series, order, pade=form == "pade")
            poles = loop_poles(np.linalg.eigvals(mapped.A), p.tau, second, delay)
            error = abs(mapped(inverse) - system(s)).max()
            place = {"synapse": name, "form": form, "order": order, "dimensions": len(mapped)}
            rows.append({**place, "error": error, "growth": poles.real.max()})
    return {"trials": rows}


def loop_poles(gains: np.ndarray, tau: float, second: float, delay: float) -> np.ndarray:
    """For each eigenvalue of the recurrent matrix, the rightmost s at which 1 / H(s) equals it."""
    gains = gains.astype(complex)
    if delay:
        return lambertw(gains * delay / tau * np.exp(delay / tau)) / delay - 1 / tau
    root = np.sqrt((tau - second) ** 2 + 4 * tau * second * gains)
    return (root - tau - second) / (2 * tau * second)

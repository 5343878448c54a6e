import numpy as np
import pandas as pd

from spikedyn.kit import Estimate, Measurement, Results, claim, estimate, ratio_of_means


def _errors(results: Results, model: str, sweep: str) -> pd.DataFrame:
    """A row for each trial, and a column for each swept value, in rising order."""
    trials = results["sines"]
    rows = trials[(trials.model == model) & (trials.sweep == sweep)]
    return rows.pivot_table("rmse", index="trial", columns=sweep)


def _degradation(results: Results, model: str) -> Estimate:
    errors = _errors(results, model, "frequency")
    return ratio_of_means(errors.iloc[:, -1], errors.iloc[:, 0])


def _slope(results: Results, model: str) -> Measurement:
    errors = np.log(_errors(results, model, "neurons"))
    if len(errors.columns) < 2:
        return Measurement(None, "a slope needs two neuron counts")
    return Measurement(estimate(np.polyfit(np.log(errors.columns), errors.T, 1)[0]))


@claim(uses=["neuron_models.sines"], control="leak_swapped")
def poisson_flat(results: Results) -> Estimate:
    return _degradation(results, "poisson")


@claim(uses=["neuron_models.sines"], control="leak_swapped")
def non_leaky_flat(results: Results) -> Estimate:
    return _degradation(results, "non_leaky")


@claim(uses=["neuron_models.sines"], control="leak_swapped")
def regular_degrades(results: Results) -> Estimate:
    return _degradation(results, "regular")


@claim(uses=["neuron_models.sines"], control="leak_swapped")
def poisson_slope(results: Results) -> Measurement:
    return _slope(results, "poisson")


@claim(uses=["neuron_models.sines"], control="leak_swapped")
def non_leaky_slope(results: Results) -> Measurement:
    return _slope(results, "non_leaky")


@claim(uses=["neuron_models.sines"], control="leak_swapped")
def regular_plateau(results: Results) -> Estimate:
    return estimate(_errors(results, "regular", "neurons").iloc[:, -1])

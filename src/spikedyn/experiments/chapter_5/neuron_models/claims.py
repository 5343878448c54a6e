from dataclasses import replace

import numpy as np
import pandas as pd

from spikedyn.kit import Estimate, Measurement, Results, claim, estimate, ratio_of_means


def _errors(results: Results, model: str, sweep: str) -> pd.DataFrame:
    """A row for each trial, and a column for each swept value, in rising order."""
    trials = results["sines"]
    rows = trials[(trials.model == model) & (trials.sweep == sweep)]
    return rows.pivot_table("rmse", index="trial", columns=sweep)


def _degradation(results: Results, model: str) -> Measurement:
    """The error at the highest frequency over the error at the lowest."""
    errors = _errors(results, model, "frequency")
    low, high = errors.iloc[:, 0], errors.iloc[:, -1]
    return Measurement(
        ratio_of_means(high, low),
        evidence=f"The RMSE is {low.mean():.2f} at {low.name:g} Hz and {high.mean():.2f} at "
        f"{high.name:g} Hz. A silent population would score about {np.sqrt(0.5):.2f} at both.",
    )


def _slope(results: Results, model: str) -> Measurement:
    errors = np.log(_errors(results, model, "neurons"))
    if len(errors.columns) < 2:
        return Measurement(None, "A slope needs at least two neuron counts.")
    return Measurement(estimate(np.polyfit(np.log(errors.columns), errors.T, 1)[0]))


@claim(uses=["neuron_models.sines"], control="leak_swapped")
def poisson_flat(results: Results) -> Measurement:
    trials = results["sines"]
    counts = trials.neurons[trials.sweep == "frequency"]
    context = (
        f"the neuron count grows with the frequency, from {counts.min():,} to {counts.max():,}"
    )
    return replace(_degradation(results, "poisson"), context=context)


@claim(uses=["neuron_models.sines"], control="leak_swapped")
def non_leaky_flat(results: Results) -> Measurement:
    return _degradation(results, "non_leaky")


@claim(uses=["neuron_models.sines"], control="leak_swapped")
def regular_degrades(results: Results) -> Measurement:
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

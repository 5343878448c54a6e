import numpy as np
import pandas as pd

from spikedyn.kit import Measurement, Results, claim, estimate, ratio_of_means

FORCE_METHODS = ["classic_force", "full_force", "no_force"]


def _best(trials: pd.DataFrame, methods: list[str]) -> pd.DataFrame:
    """The trials of the method with the lowest mean error."""
    means = trials.groupby("method").nrmse.mean()
    return trials[trials.method == means[methods].idxmin()]


def _lowest_mean(results: Results, theta: float, methods: list[str]) -> Measurement:
    trials = results["trials"]
    trials = trials[np.isclose(trials.theta, theta)]
    if trials.empty:
        return Measurement(None, note=f"theta = {theta:g} is not among the delays")
    best = _best(trials, methods)
    return Measurement(estimate(best.nrmse), note=best.method.iloc[0] if methods[1:] else "")


@claim()
def force_classic(results: Results) -> Measurement:
    return _lowest_mean(results, 0.1, ["classic_force"])


@claim()
def force_full(results: Results) -> Measurement:
    return _lowest_mean(results, 0.1, ["full_force"])


@claim()
def force_none(results: Results) -> Measurement:
    return _lowest_mean(results, 0.1, ["no_force"])


@claim()
def force_fails_long(results: Results) -> Measurement:
    return _lowest_mean(results, 1, FORCE_METHODS)


@claim()
def nef_beats_force(results: Results) -> Measurement:
    pairs = [
        (trials[trials.method == "nef"], _best(trials, FORCE_METHODS))
        for _, trials in results["trials"].query("theta >= 0.05").groupby("theta")
    ]
    if not pairs:
        return Measurement(None, note="no delay is 0.05 s or longer")
    nef, rival = max(pairs, key=lambda pair: pair[0].nrmse.mean() / pair[1].nrmse.mean())
    return Measurement(
        ratio_of_means(nef.nrmse, rival.nrmse),
        note=f"against {rival.method.iloc[0]}, at theta = {rival.theta.iloc[0]:.3g}",
    )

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


@claim(control="online_shuffled")
def force_classic(results: Results) -> Measurement:
    return _lowest_mean(results, 0.1, ["classic_force"])


@claim(control="offline_shuffled")
def force_full(results: Results) -> Measurement:
    return _lowest_mean(results, 0.1, ["full_force"])


@claim(control="offline_shuffled")
def force_none(results: Results) -> Measurement:
    return _lowest_mean(results, 0.1, ["no_force"])


def _ratio(results: Results, above: str, below: str, low: float, high: float) -> Measurement:
    """Of two methods' mean errors over the delays from `low` to `high`."""
    trials = results["trials"]
    trials = trials[trials.theta.round(9).between(low, high)]
    if trials.empty:
        return Measurement(None, note=f"no delay lies from {low:g} to {high:g} s")
    means = trials.groupby(["method", "trial"]).nrmse.mean()
    ours, theirs = means[above], means[below]
    evidence = (
        f"Mean NRMSE {ours.mean():.3g} over {theirs.mean():.3g}; lower in "
        f"{(ours < theirs).sum()} of {len(ours)} paired trials."
    )
    return Measurement(ratio_of_means(ours, theirs), evidence=evidence)


@claim(control="offline_shuffled")
def force_full_wins_short(results: Results) -> Measurement:
    return _ratio(results, "full_force", "classic_force", 0.01, 0.01)


@claim(control="online_shuffled")
def force_classic_wins_long(results: Results) -> Measurement:
    return _ratio(results, "classic_force", "full_force", 0.15, 0.5)


@claim(control="no_delay")
def force_fails_long(results: Results) -> Measurement:
    return _lowest_mean(results, 1, FORCE_METHODS)


@claim(control="wrong_theta")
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
        evidence=f"Against {rival.method.iloc[0]}, at theta = {rival.theta.iloc[0]:.3g}.",
    )

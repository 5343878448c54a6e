from dataclasses import replace

import numpy as np
import pandas as pd

from spikedyn.kit import Estimate, Measurement, Results, claim, estimate, ratio_of_means

_NAMES = {"classic_force": "classic FORCE", "full_force": "full-FORCE", "no_force": "no-FORCE"}
_MEMORYLESS = "a network with no recurrence"


def _best(trials: pd.DataFrame) -> pd.DataFrame:
    """The trials of the FORCE method that has the lowest mean error."""
    means = trials.groupby("method").nrmse.mean()
    return trials[trials.method == means[list(_NAMES)].idxmin()]


def _errors(rows: pd.DataFrame, method: str, low: float, high: float) -> pd.Series:
    """A method's error in each trial, as the mean over the delays from `low` to `high`."""
    rows = rows[(rows.method == method) & rows.theta.round(9).between(low, high)]
    return rows.groupby("trial").nrmse.mean()


def _at_100_ms(results: Results, method: str) -> Measurement:
    errors = _errors(results["trials"], method, 0.1, 0.1)
    if errors.empty:
        return Measurement(None, "No delay is 0.1 s.")
    trivial = {}
    if "baseline_trials" in results:
        trivial[_MEMORYLESS] = _errors(results["baseline_trials"], "no_recurrence", 0.1, 0.1).mean()
    return Measurement(estimate(errors), trivial=trivial)


@claim(control="no_recurrence")
def force_classic(results: Results) -> Measurement:
    return _at_100_ms(results, "classic_force")


@claim(control="chaos")
def force_full(results: Results) -> Measurement:
    return _at_100_ms(results, "full_force")


@claim(control="chaos")
def force_none(results: Results) -> Measurement:
    return _at_100_ms(results, "no_force")


def _ratio(results: Results, above: str, below: str, low: float, high: float) -> Measurement:
    """The ratio of two methods' mean errors over the delays from `low` to `high`."""
    ours, theirs = (_errors(results["trials"], method, low, high) for method in (above, below))
    if ours.empty:
        return Measurement(None, f"No delay lies between {low:g} and {high:g} s.")
    evidence = (
        f"The mean NRMSE is {ours.mean():.3g} for {_NAMES[above]} and {theirs.mean():.3g} for "
        f"{_NAMES[below]}. The first is better in {(ours < theirs).sum()} of {len(ours)} trials."
    )
    trivial = {}
    if "baseline_trials" in results:
        plain = _errors(results["baseline_trials"], "no_recurrence", low, high)
        plain, paired = plain.align(theirs, join="inner")
        trivial[_MEMORYLESS] = plain.mean() / paired.mean()
    return Measurement(ratio_of_means(ours, theirs), evidence=evidence, trivial=trivial)


@claim(weak="a delay of 10 ms needs no memory, so a broken full-FORCE network wins there too")
def force_full_wins_short(results: Results) -> Measurement:
    return _ratio(results, "full_force", "classic_force", 0.01, 0.01)


@claim(control="no_learning")
def force_classic_wins_long(results: Results) -> Measurement:
    return _ratio(results, "classic_force", "full_force", 0.15, 0.5)


@claim(control="designed_weights")
def force_fails_long(results: Results) -> Measurement:
    trials = results["trials"][np.isclose(results["trials"].theta, 1)]
    if trials.empty:
        return Measurement(None, "No delay is 1 s.")
    best = _best(trials)
    return Measurement(estimate(best.nrmse), f"The best method is {_NAMES[best.method.iloc[0]]}.")


def _closest_contest(trials: pd.DataFrame, method: str) -> tuple[Estimate, str]:
    """The largest ratio of a method's error to the best FORCE method's, and where it occurs."""
    pairs = [(rows[rows.method == method], _best(rows)) for _, rows in trials.groupby("theta")]
    ours, rival = max(pairs, key=lambda pair: pair[0].nrmse.mean() / pair[1].nrmse.mean())
    where = f"against {_NAMES[rival.method.iloc[0]]} at a delay of {rival.theta.iloc[0]:.3g} s"
    return ratio_of_means(ours.nrmse, rival.nrmse), where


@claim(control="no_state")
def nef_beats_force(results: Results) -> Measurement:
    """A DN of FORCE's size, and a single lowpass filter, are measured beside the thesis's "NEF"."""
    trials = results["trials"].query("theta >= 0.05")
    if trials.empty:
        return Measurement(None, "No delay is 0.05 s or longer.")
    measured = _with_and_without_neurons(results, trials)
    if "lowpass_trials" not in results:
        return measured
    both = pd.concat([trials, results["lowpass_trials"].query("theta >= 0.05")])
    means = both.pivot_table("nrmse", "theta", "method")
    ratios = means.lowpass / means[list(_NAMES)].min(axis=1)
    clause = (
        f"a single lowpass filter also beats the best FORCE method at {(ratios < 1).sum()} of "
        f"these {len(ratios)} delays"
    )
    return replace(
        measured,
        trivial={"a single lowpass filter": ratios.max()},
        context="; ".join(filter(None, [measured.context, clause])),
    )


def _with_and_without_neurons(results: Results, trials: pd.DataFrame) -> Measurement:
    """The ideal system's closest contest with FORCE, with that of a DN of tanh units beside it."""
    ideal, where = _closest_contest(trials, "nef")
    note = 'The "NEF" of this figure is the ideal linear system, which has no neurons.'
    evidence = f"The ratio is largest {where}."
    if "baseline_trials" not in results:
        return Measurement(ideal, note, evidence=evidence)
    both = pd.concat([trials, results["baseline_trials"].query("theta >= 0.05")])
    count = min(trials.trial.nunique(), results["baseline_trials"].trial.nunique())
    neural, where = _closest_contest(both[both.trial < count], "nef_tanh")
    network = f"DN of {results.params('trials').n_neurons} tanh units"
    evidence += f" For a {network}, on the first {count} trials, it is {neural.value:.2g}, {where}."
    clause = (
        f'the figure\'s "NEF" has no neurons; a {network} has at most {neural.value:.2f} times '
        "the best FORCE method's error"
    )
    if (neural.value <= 1) == (ideal.value <= 1):
        return Measurement(ideal, note, evidence=evidence, context=clause)
    return Measurement(ideal, note, evidence=evidence, condition=clause)

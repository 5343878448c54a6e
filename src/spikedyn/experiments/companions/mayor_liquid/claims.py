"""Each claim is judged at the first drive rate, which is the paper's 6.3 Hz."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from spikedyn.experiments.companions.mayor_liquid import measures
from spikedyn.experiments.companions.mayor_liquid.params import LONG_DELAY, SHORT_DELAY
from spikedyn.kit import Estimate, Measurement, Results, claim, estimate, median, published_claims

Statistic = Callable[[pd.DataFrame], Estimate]

NO_DELAY = Measurement(None, "The claim's delay is not among the configured delays.")


def _accepted(name: str, value: float) -> bool:
    bounds = published_claims().loc[name]
    return not (np.isnan(value) or value < bounds.accept_low or value > bounds.accept_high)


def _sentences(clauses: Iterable[str]) -> str:
    return " ".join(f"{clause[0].upper()}{clause[1:]}." for clause in clauses)


def _by_drive(results: Results, table: str) -> dict[float, pd.DataFrame]:
    """A table's rows at each drive. Those at the first drive are the survey's, if it was run."""
    names = [name for name in (table, f"survey_{table}") if name in results] or [table]
    return {
        rate: rows
        for name in names
        for rate, rows in results[name].groupby("drive_rate", sort=False)
    }


def _first_drive(results: Results, table: str) -> pd.DataFrame:
    return next(iter(_by_drive(results, table).values()))


def _measure(
    name: str,
    results: Results,
    table: str,
    statistic: Statistic,
    phrase: str,
    *,
    signed: Statistic | None = None,
    judged: Callable[[Estimate], Estimate] = lambda value: value,
) -> Measurement:
    """The statistic at the first drive, and what the choices that the paper leaves open do to it.

    `phrase` puts a value into words, `signed` is the statistic with weights ranked by signed value,
    and `judged` takes from an estimate the number that the claim's interval bounds.
    """
    (rate, rows), *other_drives = _by_drive(results, table).items()
    value = judged(statistic(rows))
    choices = {f"at a drive of {other:g} Hz": statistic(its) for other, its in other_drives}
    if signed:
        choices["with weights ranked by signed value"] = signed(rows)
    clauses = {choice: f"{choice} {phrase.format(e.value)}" for choice, e in choices.items()}

    # A choice reverses the verdict only if its whole 95% interval lies on the other side.
    accepted = _accepted(name, value.value)
    reversing = [
        choice
        for choice, other in choices.items()
        if all(_accepted(name, x) != accepted for x in other[:3] if not np.isnan(x))
    ]
    condition = cause = context = ""
    if reversing:
        outcome = "misses" if accepted else "meets"
        condition = f"{clauses[reversing[0]]}, which {outcome} the claim"
        cause = f"The verdict turns on a choice that the paper leaves open: {condition}."
    missing = [
        clauses[c] for c, other in choices.items() if not _accepted(name, judged(other).value)
    ]
    evidence, trivial = list(clauses.values()), {}

    if f"rewired_{table}" in results:
        rewired = {k: statistic(its) for k, its in results[f"rewired_{table}"].groupby("wiring")}
        trivial = {"a liquid without connections": judged(rewired["none"]).value}
        fixed = f"with equally many inputs to every neuron {phrase.format(rewired['fixed'].value)}"
        evidence += [fixed, f"without connections {phrase.format(rewired['none'].value)}"]
        if not _accepted(name, judged(rewired["fixed"]).value):
            missing.append(fixed)
            context = fixed if accepted else ""
    return Measurement(
        value,
        note=f"It is measured on {value.n} liquids at a drive of {rate:g} Hz.",
        cause=cause,
        ruled_out=f"These other choices do not meet the claim: {'; '.join(missing)}."
        if missing
        else "",
        evidence=_sentences(evidence),
        trivial=trivial,
        condition=condition,
        context=context,
    )


def _recall(rows: pd.DataFrame, delay: float) -> pd.DataFrame:
    """The mean correlations at one delay, with a row per liquid and a column per source."""
    means = measures.mean_over_signals(rows[rows.delay == delay])
    return means.pivot(index="trial", columns="source", values="correlation")


@claim(
    uses=["mayor_liquid.readouts", "mayor_liquid.survey", "mayor_liquid.rewired"],
    control="mixed_signals",
)
def mayor_short_delay(results: Results) -> Measurement:
    def correlation(rows: pd.DataFrame) -> Estimate:
        return estimate(_recall(rows, SHORT_DELAY).potentials)

    recall = _recall(_first_drive(results, "recall"), SHORT_DELAY)
    if recall.empty:
        return NO_DELAY
    phrase = "the correlation is {:.3f}"
    found = _measure("mayor_short_delay", results, "recall", correlation, phrase)
    return replace(found, trivial={"the present input": recall.input.mean(), **found.trivial})


@claim(
    uses=["mayor_liquid.readouts", "mayor_liquid.survey", "mayor_liquid.rewired"],
    control="no_recurrence",
)
def mayor_memory(results: Results) -> Measurement:
    def margin(rows: pd.DataFrame) -> Estimate:
        recall = _recall(rows, LONG_DELAY)
        return estimate(recall.potentials - recall.input)

    def lower_bound(value: Estimate) -> Estimate:
        return Estimate(value.low, n=value.n)

    rows = _first_drive(results, "recall")
    recall = _recall(rows, LONG_DELAY)
    if len(recall) < 2:
        return NO_DELAY if recall.empty else Measurement(None, "A lower bound needs two liquids.")
    phrase = "the mean margin over the present input is {:.3f}"
    found = _measure("mayor_memory", results, "recall", margin, phrase, judged=lower_bound)
    readouts, present = recall.potentials.mean(), recall.input.mean()
    mean, low, high, n = margin(rows)
    spread = f"Over {n} liquids the margin is {mean:.3f} (95% interval: {low:.3f} to {high:.3f})."
    return replace(
        found,
        evidence=f"{spread} {found.evidence}".strip(),
        ruled_out=f"{spread} {found.ruled_out}".strip(),
        context=f"at {1e3 * LONG_DELAY:g} ms the readouts give {readouts:.3f}, and the present "
        f"input alone {present:.3f}",
    )


def _own_share(results: Results, name: str, signs: dict[float, int], phrase: str) -> Measurement:
    """The sum over some delays of the own group's share, each with its sign."""

    def total(rows: pd.DataFrame, ranking: str = "by_magnitude") -> Estimate:
        shares = measures.own_share(rows, ranking).pivot(
            index="trial", columns="delay", values="share"
        )
        return estimate(shares[list(signs)] @ list(signs.values()))

    if not set(signs) <= set(_first_drive(results, "weights").delay):
        return NO_DELAY
    return _measure(
        name, results, "weights", total, phrase, signed=partial(total, ranking="by_value")
    )


@claim(
    uses=["mayor_liquid.readouts", "mayor_liquid.survey", "mayor_liquid.rewired"],
    control="mixed_signals",
)
def mayor_local_early(results: Results) -> Measurement:
    return _own_share(results, "mayor_local_early", {0.002: 1}, "the own group's share is {:.3f}")


@claim(
    uses=["mayor_liquid.readouts", "mayor_liquid.survey", "mayor_liquid.rewired"],
    control="mixed_signals",
)
def mayor_diffused_late(results: Results) -> Measurement:
    phrase = "the own group's share falls by {:.3f}"
    return _own_share(results, "mayor_diffused_late", {0.002: 1, 0.05: -1}, phrase)


@claim(uses=["mayor_liquid.readouts", "mayor_liquid.rewired"], control="no_recurrence")
def mayor_peak_shift(results: Results) -> Measurement:
    def peak(rows: pd.DataFrame) -> Estimate:
        return median(1e3 * measures.peaks(rows[rows.delay == 0.05])["shift"])

    if 0.05 not in set(results["shifts"].delay):
        return NO_DELAY
    return _measure("mayor_peak_shift", results, "shifts", peak, "the peak is at {:.3g} ms")


def _gain(rows: pd.DataFrame) -> Estimate:
    return estimate(measures.largest_gain(rows).gain)


@claim(uses=["mayor_liquid.kernels", "mayor_liquid.other_samples"], control="random_signs")
def mayor_linear_suffices(results: Results) -> Measurement:
    p = results.params("kernels")
    phrase = f"the largest gain with {p.kernels.samples:,} training steps is {{:.3f}}"
    found = _measure("mayor_linear_suffices", results, "kernels", _gain, phrase)
    best = measures.largest_gain(_first_drive(results, "kernels")).iloc[0]
    found = replace(
        found,
        evidence=f"The readouts are trained on {p.kernels.samples:,} of {p.train_steps:,} steps. "
        f"The {best.readout} kernel gains most, at a delay of {1e3 * best.delay:g} ms. "
        f"{found.evidence}".strip(),
    )
    if p.kernels.samples < p.train_steps:
        share = f"{p.kernels.samples:,} of the {p.train_steps:,} steps"
        found = replace(found, context=f"this run trains the readouts on {share}")
    return _with_other_samples(found, results) if "other_samples" in results else found


def _with_other_samples(found: Measurement, results: Results) -> Measurement:
    """Add the paired run, which refits the best kernels on another number of training steps."""
    accepted = partial(_accepted, "mayor_linear_suffices")
    samples = results["other_samples"].samples.iloc[0]
    gains = {rate: _gain(rows).value for rate, rows in _by_drive(results, "other_samples").items()}
    clauses = {
        rate: f"refitted on {samples:,} steps at a drive of {rate:g} Hz, the best kernels gain at "
        f"most {gain:.3f}"
        for rate, gain in gains.items()
    }
    found = replace(found, evidence=f"{found.evidence} {_sentences(clauses.values())}")
    stated = results.params("kernels").drive_rates[0]
    if not accepted(gains[stated]):
        alone = f"The size of the training set alone does not explain it: {clauses[stated]}."
        found = replace(found, ruled_out=f"{alone} {found.ruled_out}".strip())
    met = [clauses[rate] for rate, gain in gains.items() if accepted(gain)]
    if not met or found.condition or (found.estimate and accepted(found.estimate.value)):
        return found
    choices = "the size of the training set"
    if not accepted(gains[stated]):
        choices = f"which of the paper's two drives is used, together with {choices}"
    condition = f"{met[0]}, which meets the claim"
    cause = f"The verdict turns on {choices}: {condition}."
    return replace(found, condition=condition, cause=cause)

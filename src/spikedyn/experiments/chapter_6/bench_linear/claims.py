from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import stats

from spikedyn.kit import (
    Estimate,
    Measurement,
    Results,
    claim,
    estimate,
    fruitless,
    published_claims,
    ratio_of_means,
    ratio_of_medians,
    tuned,
)

_NAMES = {
    "esn": "the ESN",
    "lsm": "the LSM",
    "nef_rate_lif": "the rate LIF DN",
    "nef_rate_tanh": "the tanh DN",
    "nef_spiking_lif": "the spiking DN",
}


def _errors(rows: pd.DataFrame, methods: tuple[str, ...]) -> list[pd.Series]:
    """Each method's error in each trial, as the mean over the delays."""
    means = rows.groupby(["method", "trial"]).nrmse.mean()
    return [means[method] for method in methods]


def _statistic(rows: pd.DataFrame, methods: tuple[str, ...]) -> Estimate:
    """One method's mean error, or its ratio to a second method's."""
    samples = _errors(rows, methods)
    return ratio_of_means(*samples) if methods[1:] else estimate(*samples)


def _describe(rows: pd.DataFrame, methods: tuple[str, ...]) -> str:
    """The end of a sentence that gives the mean errors, and the number of trials."""
    samples = _errors(rows, methods)
    means = " and ".join(
        f"{s.mean():.3g} for {_NAMES[m]}" for m, s in zip(methods, samples, strict=True)
    )
    trials = f"over {len(samples[0])} trials"
    if methods[1:]:
        wins = (samples[0] < samples[1]).sum()
        return f"the mean NRMSE {trials} is {means}, and the DN is better in {wins} of them."
    return f"the mean NRMSE {trials} is {means}."


def _delays(results: Results, name: str, *methods: str) -> Measurement:
    """`_statistic` at the configured RMS, and whether another RMS would change the verdict."""
    trials, bounds = results["trials"], published_claims().loc[name]
    if reason := fruitless(trials[trials.method.isin(methods)]):
        return Measurement(None, reason)

    def accepted(value: float) -> bool:
        return bool(bounds.accept_low <= value <= bounds.accept_high)

    own, ours = results.params("trials").rms, _statistic(trials, methods)
    tables = [results[table] for table in ("levels", "quiet_levels") if table in results]
    others = {rms: rows for table in tables for rms, rows in table.groupby("rms") if rms != own}
    evidence = " ".join(
        f"At an input RMS of {rms:g}, {_describe(rows, methods)}"
        for rms, rows in {own: trials, **dict(sorted(others.items()))}.items()
    )
    values = {rms: _statistic(rows, methods).value for rms, rows in sorted(others.items())}
    flips = [rms for rms, value in values.items() if accepted(value) != accepted(ours.value)]
    if not flips:
        seen = ", and ".join(f"{value:.2f} at an RMS of {rms:g}" for rms, value in values.items())
        ruled_out = seen and f"The input's RMS is not the cause, since the value is {seen}."
        return tuned(results, "trials", ours, evidence=evidence, ruled_out=ruled_out)
    rms, subject = flips[0], _NAMES[methods[0]] + "'s error"
    if methods[1:]:
        subject = f"{_NAMES[methods[0]]} has {ours.value:.2f} times {_NAMES[methods[1]]}'s error"
    else:
        subject += f" is {ours.value:.2f}"
    condition = (
        f"{subject} at input RMS {own:g} but {values[rms]:.2f} at {rms:g}; the thesis states no RMS"
    )
    cause = (
        f"The thesis does not state the input's RMS. We chose {own:g}. At {rms:g} the same "
        f"networks give {values[rms]:.3g}, which is inside the interval."
    )
    cause = "" if accepted(ours.value) else cause
    return tuned(results, "trials", ours, cause=cause, evidence=evidence, condition=condition)


@claim(
    uses=["bench_linear.benchmark", "bench_linear.levels", "bench_linear.quiet"],
    control="designed_weights",
)
def lsm_fails(results: Results) -> Measurement:
    return _delays(results, "lsm_fails", "lsm")


@claim(
    uses=["bench_linear.benchmark", "bench_linear.levels", "bench_linear.quiet"],
    control="no_recurrence",
)
def rate_dn_beats_esn(results: Results) -> Measurement:
    """Both errors lie near a floor that we chose, so the ratio without that floor is given too."""
    methods, trials = ("nef_rate_tanh", "esn"), results["trials"]
    measured = _delays(results, "rate_dn_beats_esn", *methods)
    if measured.estimate is None or "nrmse_clean" not in trials:
        return measured
    clean = _statistic(trials.assign(nrmse=trials.nrmse_clean), methods).value
    context = (
        "we chose the added noise and the target to match the published error floor, and against "
        f"the signal without that noise the tanh DN has {clean:.2f} times the ESN's error"
    )
    return replace(measured, context=context)


@claim(
    uses=["bench_linear.benchmark", "bench_linear.levels", "bench_linear.quiet"],
    control="no_recurrence",
)
def rate_lif_beats_esn(results: Results) -> Measurement:
    return _delays(results, "rate_lif_beats_esn", "nef_rate_lif", "esn")


@claim(
    uses=["bench_linear.benchmark", "bench_linear.levels", "bench_linear.quiet"],
    control="no_recurrence",
)
def spiking_dn_beats_lsm(results: Results) -> Measurement:
    return _delays(results, "spiking_dn_beats_lsm", "nef_spiking_lif", "lsm")


@claim(
    uses=[
        "bench_linear.benchmark",
        "bench_linear.levels",
        "bench_linear.quiet",
        "bench_linear.hankel",
    ],
    control="no_recurrence",
)
def spiking_dn_nrmse(results: Results) -> Measurement:
    measured = _delays(results, "spiking_dn_nrmse", "nef_spiking_lif")
    if "hankel" not in results:
        return measured
    rows, bounds = results["hankel"], published_claims().loc["spiking_dn_nrmse"]
    means = rows.groupby("rms").nrmse.mean()
    listed = " and ".join(f"{mean:.3g} at an RMS of {rms:g}" for rms, mean in means.items())
    tried = (
        "With the Hankel realizer in place of the balanced one, the mean NRMSE of the first "
        f"{rows.trial.nunique()} trials is {listed}."
    )
    if means.between(bounds.accept_low, bounds.accept_high).any():
        return replace(measured, evidence=f"{measured.evidence} {tried}")
    ruled_out = f"{measured.ruled_out} The realizer is not the cause. {tried}"
    return replace(measured, ruled_out=ruled_out.strip())


def _slope(times: pd.DataFrame) -> Estimate:
    """The slope of log median time on log size. Its interval is from the scatter about the line."""
    medians = times.groupby("size").step_seconds.median()
    fit = stats.linregress(np.log(medians.index), np.log(medians))
    margin = stats.t.ppf(0.975, len(medians) - 2) * fit.stderr
    return Estimate(fit.slope, fit.slope - margin, fit.slope + margin, len(medians))


def _growth(
    results: Results, table: str, method: str, engine: str, least: int, most: int
) -> Measurement:
    """The slope on one engine, over the sizes from `least` to `most`."""
    times = results[table]
    times = times[(times.method == method) & times["size"].between(least, most)]
    if times["size"].nunique() < 2:
        return Measurement(None, f"Fewer than two sizes from {least:,} to {most:,} were timed.")
    slopes, evidence = {}, []
    for backend, rows in times.groupby("backend"):
        slopes[backend], ms = _slope(rows), 1000 * rows.groupby("size").step_seconds.median()
        evidence.append(
            f"On {'Nengo' if backend == 'nengo' else 'the compiled engine'}, a step takes "
            f"{ms.iloc[0]:.2g} ms at {ms.index[0]:,} neurons and {ms.iloc[-1]:.2g} ms at "
            f"{ms.index[-1]:,}, and the slope is {slopes[backend].value:.2f}."
        )
    return tuned(results, table, slopes[engine], evidence=" ".join(evidence))


@claim(uses=["bench_linear.timing"], timed=True, control="swapped_feedback")
def esn_cost_growth(results: Results) -> Measurement:
    return _growth(results, "step_times", "esn", "nengo", 1500, 2500)


@claim(
    uses=["bench_linear.timing"],
    timed=True,
    weak="the thesis gives no slope at these sizes, where a step is mostly fixed cost",
)
def dn_cost_growth(results: Results) -> Measurement:
    return _growth(results, "step_times", "nef_spiking_lif", "compiled", 500, 2500)


@claim(uses=["bench_linear.large_timing"], timed=True, control="unfactored")
def dn_cost_linear(results: Results) -> Measurement:
    return _growth(results, "large_step_times", "nef_spiking_lif", "compiled", 10_000, 100_000)


@claim(uses=["bench_linear.timing"], timed=True, control="swapped_feedback")
def dn_cheaper_than_esn(results: Results) -> Measurement:
    times = results["step_times"].query("backend == 'nengo'")
    if 2500 not in set(times["size"]):
        return Measurement(None, "No network of 2,500 neurons was timed.")
    dn, esn = (times[times.method == m].groupby("size") for m in ("nef_spiking_lif", "esn"))
    ratios = dn.step_seconds.median() / esn.step_seconds.median()
    dearer = ratios.index[ratios > 1]
    ours, theirs = (1000 * rows.get_group(2500).step_seconds for rows in (dn, esn))
    return tuned(
        results,
        "step_times",
        ratio_of_medians(ours, theirs),
        evidence=f"A step takes {ours.median():.2g} ms for the spiking DN and "
        f"{theirs.median():.2g} ms for the ESN.",
        context=f"on Nengo the ESN is cheaper up to {max(dearer):,} neurons" if len(dearer) else "",
    )


@claim(
    uses=["bench_linear.search"],
    weak="only the full search decides it, and a control would need two more such searches",
)
def esn_prefers_linear(results: Results) -> Measurement:
    rows = results["evaluations"].query("method == 'esn'")
    if reason := fruitless(rows):
        return Measurement(None, reason)
    best = rows.loc[rows.loss.idxmin()]
    return Measurement(
        Estimate(best.radius),
        note="The search did not improve on its starting point." if best.evaluation == 1 else "",
        evidence=f"The best of {len(rows)} evaluations was number {best.evaluation}. It has a gain "
        f"of {best.gain:.3g} and an NRMSE of {best.loss:.3g}.",
    )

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
    tuned,
)


def _error(rows: pd.DataFrame, methods: tuple[str, ...]) -> Estimate:
    """One method's mean error, or its ratio to a second's. A trial's delays are one observation."""
    means = rows.groupby(["method", "trial"]).nrmse.mean()
    samples = [means[method] for method in methods]
    return ratio_of_means(*samples) if methods[1:] else estimate(*samples)


def _delays(results: Results, name: str, *methods: str) -> Measurement:
    """`_error` at the configured RMS, with its range over the others, since none is published."""
    trials = results["trials"]
    if reason := fruitless(trials[trials.method.isin(methods)]):
        return Measurement(None, reason)
    means = trials.groupby("method").nrmse.mean()
    evidence, cause = [f"Mean NRMSE {' over '.join(f'{means[m]:.3g}' for m in methods)}."], ""
    if "levels" in results:
        levels, bounds = results["levels"], published_claims().loc[name]
        own = trials[trials.trial.isin(levels.trial)].assign(rms=results.params("trials").rms)
        paired = pd.concat([own, levels[levels.trial.isin(own.trial)]])
        values = {rms: _error(rows, methods).value for rms, rows in paired.groupby("rms")}
        listed = ", ".join(f"{value:.3g} at {rms:g}" for rms, value in values.items())
        evidence.append(f"By the input's RMS, in the first {own.trial.nunique()} trials: {listed}.")
        met = [rms for rms, v in values.items() if bounds.accept_low <= v <= bounds.accept_high]
        if met and own.rms.iloc[0] not in met:
            cause = f"it depends on the input's RMS, which is unpublished: {met[0]:g} is accepted"
    value = _error(trials, methods)
    return tuned(results, "trials", value, cause=cause, evidence=" ".join(evidence))


@claim(uses=["bench_linear.benchmark", "bench_linear.levels"], control="nothing_to_remember")
def lsm_fails(results: Results) -> Measurement:
    return _delays(results, "lsm_fails", "lsm")


@claim(uses=["bench_linear.benchmark", "bench_linear.levels"], control="short_window")
def rate_dn_beats_esn(results: Results) -> Measurement:
    return _delays(results, "rate_dn_beats_esn", "nef_rate_tanh", "esn")


@claim(uses=["bench_linear.benchmark", "bench_linear.levels"], control="short_window")
def rate_lif_beats_esn(results: Results) -> Measurement:
    return _delays(results, "rate_lif_beats_esn", "nef_rate_lif", "esn")


@claim(uses=["bench_linear.benchmark", "bench_linear.levels"], control="short_window")
def spiking_dn_beats_lsm(results: Results) -> Measurement:
    return _delays(results, "spiking_dn_beats_lsm", "nef_spiking_lif", "lsm")


@claim(uses=["bench_linear.benchmark", "bench_linear.levels"], control="short_window")
def spiking_dn_nrmse(results: Results) -> Measurement:
    return _delays(results, "spiking_dn_nrmse", "nef_spiking_lif")


def _slope(times: pd.DataFrame) -> Estimate:
    """Of log median time on log size, with an interval from the scatter about that line."""
    medians = times.groupby("size").step_seconds.median()
    fit = stats.linregress(np.log(medians.index), np.log(medians))
    margin = stats.t.ppf(0.975, len(medians) - 2) * fit.stderr
    return Estimate(fit.slope, fit.slope - margin, fit.slope + margin, len(medians))


def _growth(results: Results, method: str, least: int, engine: str) -> Measurement:
    """The slope on one engine, over the sizes from `least` to 2,500."""
    times = results["step_times"]
    times = times[(times.method == method) & times["size"].between(least, 2500)]
    if times["size"].nunique() < 2:
        return Measurement(None, note=f"timing.sizes needs two sizes from {least} to 2500")
    slopes = {backend: _slope(rows) for backend, rows in times.groupby("backend")}
    evidence = (
        f"{slopes['nengo'].value:.2f} on Nengo, and {slopes['compiled'].value:.2f} on the "
        "compiled engine."
    )
    return tuned(results, "step_times", slopes[engine], evidence=evidence)


@claim(uses=["bench_linear.timing"], timed=True, control="swapped_feedback")
def esn_cost_growth(results: Results) -> Measurement:
    return _growth(results, "esn", 1500, "nengo")


@claim(uses=["bench_linear.timing"], timed=True, control="swapped_feedback")
def dn_cost_growth(results: Results) -> Measurement:
    return _growth(results, "nef_spiking_lif", 500, "compiled")


@claim(uses=["bench_linear.search"], control="no_saturation")
def esn_prefers_linear(results: Results) -> Measurement:
    rows = results["evaluations"].query("method == 'esn'")
    if reason := fruitless(rows):
        return Measurement(None, reason)
    best = rows.loc[rows.loss.idxmin()]
    return Measurement(
        Estimate(best.radius),
        note="the search did not improve on its starting point" if best.evaluation == 1 else "",
        evidence=f"Evaluation {best.evaluation} of {len(rows)}, at a gain of {best.gain:.3g}, "
        f"with NRMSE {best.loss:.3g}.",
    )

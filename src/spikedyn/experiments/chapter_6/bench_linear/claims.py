import numpy as np
import pandas as pd
from scipy import stats

from spikedyn.kit import Estimate, Measurement, Results, claim, estimate, ratio_of_means, tuned


def _errors(results: Results, method: str) -> pd.Series:
    """Each trial's mean over delays, which share a reservoir and so are not independent."""
    return results["trials"].groupby(["method", "trial"]).nrmse.mean()[method]


def _ratio(results: Results, above: str, below: str) -> Measurement:
    ours, theirs = _errors(results, above), _errors(results, below)
    note = f"{ours.mean():.3g} over {theirs.mean():.3g}"
    return tuned(results, "trials", ratio_of_means(ours, theirs), note)


@claim(uses=["bench_linear.benchmark"])
def lsm_fails(results: Results) -> Measurement:
    return tuned(results, "trials", estimate(_errors(results, "lsm")))


@claim(uses=["bench_linear.benchmark"])
def rate_dn_beats_esn(results: Results) -> Measurement:
    return _ratio(results, "nef_rate_tanh", "esn")


@claim(uses=["bench_linear.benchmark"])
def spiking_dn_beats_lsm(results: Results) -> Measurement:
    return _ratio(results, "nef_spiking_lif", "lsm")


def _slope(times: pd.DataFrame) -> Estimate:
    """Of log median time on log size, with an interval from the scatter about that line."""
    medians = times.groupby("size").step_seconds.median()
    fit = stats.linregress(np.log(medians.index), np.log(medians))
    margin = stats.t.ppf(0.975, len(medians) - 2) * fit.stderr
    return Estimate(fit.slope, fit.slope - margin, fit.slope + margin, len(medians))


def _growth(results: Results, method: str) -> Measurement:
    """On Nengo, as published, over the sizes from 60% of the largest: 1,500 to 2,500."""
    times = results["step_times"]
    times = times[(times.method == method) & (times["size"] >= 0.6 * times["size"].max())]
    if times["size"].nunique() < 2:
        return Measurement(None, note="timing.sizes needs a second size within 60% of its largest")
    slopes = {engine: _slope(rows) for engine, rows in times.groupby("backend")}
    note = f"on Nengo; {slopes['compiled'].value:.2f} on the compiled engine"
    return tuned(results, "step_times", slopes["nengo"], note)


@claim(uses=["bench_linear.timing"], timed=True)
def esn_cost_growth(results: Results) -> Measurement:
    return _growth(results, "esn")


@claim(uses=["bench_linear.timing"], timed=True)
def dn_cost_growth(results: Results) -> Measurement:
    return _growth(results, "nef_spiking_lif")


@claim(uses=["bench_linear.search"])
def esn_prefers_linear(results: Results) -> Measurement:
    rows = results["evaluations"].query("method == 'esn' and status == 'ok'")
    if rows.empty:
        return Measurement(None, note="every evaluation of the ESN failed")
    best = rows.loc[rows.loss.idxmin()]
    return Measurement(
        Estimate(best.radius), note=f"at a gain of {best.gain:.3g}, with NRMSE {best.loss:.3g}"
    )

from spikedyn.kit import (
    Measurement,
    Results,
    claim,
    estimate,
    published_claims,
    ratio_of_means,
    ratio_of_medians,
    tuned,
)


def _error(results: Results, method: str, claim_id: str) -> Measurement:
    trials = results["trials"].groupby("method").get_group(method)
    note = f"{trials.nrmse_unfiltered.mean():.3g} without the lowpass on output and target"
    errors, accepted = trials.nrmse_filtered, published_claims().loc[claim_id]
    mean, cause = estimate(errors), ""
    if mean.low <= accepted.accept_high and mean.high >= accepted.accept_low:
        cause = (
            f"within sampling error of the accepted range: trials span {errors.min():.2g} to "
            f"{errors.max():.2g}, and the mean's 95% interval is {mean.low:.3g} to {mean.high:.3g}"
        )
    return tuned(results, "trials", mean, note, cause)


@claim(uses=["bench_autocorrelation.benchmark"])
def autocorr_sigmoid(results: Results) -> Measurement:
    return _error(results, "sigmoid_dn", "autocorr_sigmoid")


@claim(uses=["bench_autocorrelation.benchmark"])
def autocorr_spiking(results: Results) -> Measurement:
    return _error(results, "spiking_dn", "autocorr_spiking")


@claim(uses=["bench_autocorrelation.benchmark"])
def autocorr_esn(results: Results) -> Measurement:
    return _error(results, "esn", "autocorr_esn")


@claim(uses=["bench_autocorrelation.benchmark"], timed=True)
def autocorr_time(results: Results) -> Measurement:
    """Medians, since a job's first trial also loads or compiles the simulator."""
    times = results["trials"].groupby("method").cpu_seconds
    esn, dn = times.get_group("esn"), times.get_group("sigmoid_dn")
    ratio = ratio_of_medians(esn, dn)
    note = f"median CPU times of {esn.median():.2f} s and {dn.median():.2f} s"
    fastest, cause = esn.min() / dn.min(), ""
    if fastest >= published_claims().accept_low["autocorr_time"]:
        cause = (
            f"timing noise: the DN's trials do equal work, yet took {dn.min():.2f} to "
            f"{dn.max():.2f} s; the fastest trials' ratio is {fastest:.2f}"
        )
    return tuned(results, "trials", ratio, note, cause)


@claim(uses=["bench_autocorrelation.validation"])
def autocorr_esn_15hz(results: Results) -> Measurement:
    rows, p = results["validation"], results.params("validation")
    methods = rows[(rows.source == "searched") & (rows.cutoff == p.second_cutoff)].groupby("method")
    esn, dn = methods.get_group("esn"), methods.get_group("sigmoid_dn")
    error, published = esn.nrmse_filtered.mean(), published_claims()
    accepted, cause = published.loc["autocorr_esn_15hz"], ""
    quoted = published.published["autocorr_sigmoid"]
    if accepted.accept_low <= error / quoted <= accepted.accept_high:
        cause = (
            "the DN gains from the lower cutoff too; the ESN is on a par only with the one DN "
            f"error that the texts quote, {quoted:.3g} at 30 Hz"
        )
    return Measurement(
        ratio_of_means(esn.nrmse_filtered, dn.nrmse_filtered),
        note=f"filtered NRMSE on held-out seeds: {error:.3g} for the ESN, at a radius of "
        f"{esn.radius.iloc[0]:.3g}, and {dn.nrmse_filtered.mean():.3g} for the DN",
        cause=cause,
    )

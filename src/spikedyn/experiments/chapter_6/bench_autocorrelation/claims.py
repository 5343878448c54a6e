from spikedyn.kit import (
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


def _error(results: Results, method: str, cause: str = "", more: str = "") -> Measurement:
    trials = results["trials"].groupby("method").get_group(method)
    if reason := fruitless(trials):
        return Measurement(None, reason)
    evidence = f"Without the lowpass on output and target: {trials.nrmse_unfiltered.mean():.3g}."
    mean = estimate(trials.nrmse_filtered)
    return tuned(results, "trials", mean, cause=cause, evidence=evidence + more)


@claim(uses=["bench_autocorrelation.benchmark"], control="no_lag")
def autocorr_sigmoid(results: Results) -> Measurement:
    return _error(results, "sigmoid_dn")


@claim(uses=["bench_autocorrelation.benchmark", "bench_autocorrelation.reseeded"], control="no_lag")
def autocorr_spiking(results: Results) -> Measurement:
    if "reseeded" not in results:
        return _error(results, "spiking_dn")
    means = results["reseeded"].groupby("root_seed").nrmse_filtered.mean()
    bounds = published_claims().loc["autocorr_spiking"]
    accepted = means.between(bounds.accept_low, bounds.accept_high)
    listed = ", ".join(f"{mean:.3f} under {seed}" for seed, mean in means.items())
    cause = ""
    if accepted.mean() > 0.5:
        cause = f"the root seed: {accepted.sum()} of {len(means)} others give an accepted mean"
    return _error(results, "spiking_dn", cause, f" By root seed: {listed}.")


@claim(uses=["bench_autocorrelation.benchmark"], control="no_lag")
def autocorr_esn(results: Results) -> Measurement:
    return _error(results, "esn")


@claim(uses=["bench_autocorrelation.benchmark"], timed=True, control="unfactored")
def autocorr_time(results: Results) -> Measurement:
    """Medians, since a job's first trial also loads or compiles the simulator."""
    times = results["trials"].groupby("method").cpu_seconds
    esn, dn = times.get_group("esn"), times.get_group("sigmoid_dn")
    evidence = (
        f"Median CPU times of {esn.median():.2f} s and {dn.median():.2f} s. "
        f"The ratio of the fastest trials is {esn.min() / dn.min():.2f}."
    )
    return tuned(results, "trials", ratio_of_medians(esn, dn), evidence=evidence)


@claim(
    uses=["bench_autocorrelation.search", "bench_autocorrelation.validation"],
    weak="a broken network never beats answering zero, which leaves this claim without a value",
)
def autocorr_esn_15hz(results: Results) -> Measurement:
    p = results.params("validation")
    compared = f"cutoff == {p.second_cutoff} and method in ('esn', 'sigmoid_dn')"
    if reason := fruitless(results["evaluations"].query(compared)):
        return Measurement(None, reason)
    methods = results["validation"].query(f"{compared} and source == 'searched'").groupby("method")
    esn, dn = methods.get_group("esn"), methods.get_group("sigmoid_dn")
    error, published = esn.nrmse_filtered.mean(), published_claims()
    accepted, quoted = published.loc["autocorr_esn_15hz"], published.published["autocorr_sigmoid"]
    cause = ""
    matches_quoted = accepted.accept_low <= error / quoted <= accepted.accept_high
    if matches_quoted and dn.nrmse_filtered.mean() < quoted:
        cause = (
            "the DN gains from the lower cutoff too; the ESN is on a par only with the one DN "
            f"error that the texts quote, {quoted:.3g} at 30 Hz"
        )
    return Measurement(
        ratio_of_means(esn.nrmse_filtered, dn.nrmse_filtered),
        cause=cause,
        evidence=f"Filtered NRMSE on held-out seeds: {error:.3g} for the ESN, at a radius of "
        f"{esn.radius.iloc[0]:.3g}, and {dn.nrmse_filtered.mean():.3g} for the DN.",
    )

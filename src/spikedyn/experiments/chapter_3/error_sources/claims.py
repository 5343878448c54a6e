from scipy.stats import kstest, norm, pearsonr

from spikedyn.kit import Estimate, Measurement, Results, claim, estimate, median


@claim(uses=["error_sources.constant"], control="no_filter")
def spike_noise_ks(results: Results) -> Measurement:
    ks = results["noise"].ks_statistic
    evidence = f"The distance ranges from {ks.min():.3f} to {ks.max():.3f} between seeds."
    if "noise_samples" in results:
        noise = results["noise_samples"].noise
        pooled = kstest(noise, norm(scale=noise.std()).cdf).statistic
        evidence += f" With the noise of all {len(ks)} seeds pooled, it is {pooled:.3f}."
    return Measurement(median(ks), evidence=evidence)


@claim(uses=["error_sources.sines"], control="no_input")
def discrepancy_correlation(results: Results) -> Measurement:
    trials = results["sines"]
    if len(trials) < 2:
        return Measurement(None, "A correlation needs at least two trials.")
    test = pearsonr(trials.ks_statistic, trials.rmse)
    low, high = test.confidence_interval()
    return Measurement(Estimate(test.statistic, low, high, len(trials)))


@claim(uses=["error_sources.sines"], control="no_input")
def discrepancy_peak(results: Results) -> Measurement:
    groups = results["sines"].groupby("frequency").ks_statistic
    frequency = groups.mean().idxmax()
    evidence = f"The discrepancy is largest at {frequency:g} Hz."
    return Measurement(estimate(groups.get_group(frequency)), evidence=evidence)


@claim(uses=["error_sources.rest"], control="unmixed")
def discrepancy_at_rest(results: Results) -> Estimate:
    return estimate(results["rest"].ks_statistic)

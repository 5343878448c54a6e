from scipy.stats import pearsonr

from spikedyn.kit import Estimate, Measurement, Results, claim, estimate, median


@claim(uses=["error_sources.constant"], control="no_filter")
def spike_noise_ks(results: Results) -> Measurement:
    ks = results["noise"].ks_statistic
    return Measurement(median(ks), evidence=f"seeds: {ks.min():.3f} to {ks.max():.3f}")


@claim(uses=["error_sources.sines"], control="no_input")
def discrepancy_correlation(results: Results) -> Measurement:
    trials = results["sines"]
    if len(trials) < 2:
        return Measurement(None, "a correlation needs two trials")
    test = pearsonr(trials.ks_statistic, trials.rmse)
    low, high = test.confidence_interval()
    return Measurement(Estimate(test.statistic, low, high, len(trials)))


@claim(uses=["error_sources.sines"], control="no_input")
def discrepancy_peak(results: Results) -> Measurement:
    groups = results["sines"].groupby("frequency").ks_statistic
    frequency = groups.mean().idxmax()
    return Measurement(estimate(groups.get_group(frequency)), evidence=f"at {frequency:g} Hz")


@claim(uses=["error_sources.rest"], control="unmixed")
def discrepancy_at_rest(results: Results) -> Estimate:
    return estimate(results["rest"].ks_statistic)

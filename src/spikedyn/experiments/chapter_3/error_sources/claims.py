from scipy.stats import pearsonr

from spikedyn.kit import Estimate, Measurement, Results, claim, estimate, median


@claim(uses=["error_sources.constant"])
def spike_noise_ks(results: Results) -> Estimate:
    return median(results["noise"].ks_statistic)


@claim(uses=["error_sources.sines"])
def discrepancy_correlation(results: Results) -> Measurement:
    trials = results["sines"]
    if len(trials) < 2:
        return Measurement(None, "a correlation needs two trials")
    test = pearsonr(trials.ks_statistic, trials.rmse)
    low, high = test.confidence_interval()
    return Measurement(Estimate(test.statistic, low, high, len(trials)))


@claim(uses=["error_sources.sines"])
def discrepancy_peak(results: Results) -> Measurement:
    groups = results["sines"].groupby("frequency").ks_statistic
    frequency = groups.mean().idxmax()
    return Measurement(estimate(groups.get_group(frequency)), f"at {frequency:g} Hz")

from spikedyn.kit import Measurement, Results, claim, median


@claim()
def delay_nrmse(results: Results) -> Measurement:
    errors = results["trials"].nrmse
    return Measurement(median(errors), f"single trials: {errors.min():.3f} to {errors.max():.3f}")

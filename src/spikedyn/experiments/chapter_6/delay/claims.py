from spikedyn.kit import Measurement, Results, claim, median


@claim(control="no_recurrence")
def delay_nrmse(results: Results) -> Measurement:
    errors = results["trials"].nrmse
    spread = f"Single trials range from {errors.min():.3f} to {errors.max():.3f}."
    return Measurement(median(errors), evidence=spread)

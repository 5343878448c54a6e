from spikedyn.pipeline.claims import Measurement, claim
from spikedyn.pipeline.results import Results
from spikedyn.pipeline.stats import median


@claim()
def delay_nrmse(results: Results) -> Measurement:
    errors = results["trials"].nrmse
    return Measurement(median(errors), f"single trials: {errors.min():.3f} to {errors.max():.3f}")

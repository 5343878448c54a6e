from spikedyn.pipeline.claims import Measurement, claim
from spikedyn.pipeline.results import Results
from spikedyn.pipeline.stats import Estimate, median


@claim()
def chaos_exponent(results: Results) -> Measurement:
    rows = results["integrator"].dropna(subset="exponent")
    if rows.empty:
        return Measurement(None, "rounding erased the perturbation in every trial")
    note = f"fitted only before the distance saturates: {rows.unsaturated.median():.1f}"
    return Measurement(median(rows.exponent), note)


@claim()
def oscillator_frequency(results: Results) -> Estimate:
    return median(results["oscillator"].frequency)


@claim()
def oscillator_rate(results: Results) -> Estimate:
    return median(results["oscillator"].rate)

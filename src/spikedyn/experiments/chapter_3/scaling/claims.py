from spikedyn.experiments.chapter_3.scaling.fits import exponent
from spikedyn.kit import Estimate, Measurement, Results, claim


@claim(control="clones")
def scaling_static(results: Results) -> Estimate:
    return exponent(results["errors"], "static", "neurons")


@claim(control="clones")
def scaling_spiking(results: Results) -> Measurement:
    errors = results["errors"]
    evidence = f"recurrent: {exponent(errors, 'recurrent', 'neurons').value:.2f}"
    return Measurement(exponent(errors, "feedforward", "neurons"), evidence=evidence)


@claim(control="poisson")
def scaling_synapse(results: Results) -> Measurement:
    errors, (low, high) = results["errors"], results.params("errors").slow_rates
    evidence = f"at {low:g} to {high:g} Hz: {exponent(errors, 'feedforward_slow', 'tau').value:.2f}"
    return Measurement(exponent(errors, "feedforward", "tau"), evidence=evidence)


@claim(control="clones")
def scaling_dimensions(results: Results) -> Measurement:
    errors = results["errors"]
    fit = exponent(errors, "feedforward", "dimensions")
    growth = -exponent(errors, "feedforward", "neurons").value / fit.value
    return Measurement(
        fit,
        "the error is the length of the vector of spike noise, which the source leaves open",
        # The RMS of q components is the vector's length over the square root of q.
        evidence=f"per component: {fit.value + 0.5:.2f}; "
        f"at a fixed precision, dimensions grow as n^{growth:.2f}",
    )

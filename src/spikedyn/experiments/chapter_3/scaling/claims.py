from spikedyn.experiments.chapter_3.scaling.fits import exponent
from spikedyn.kit import Estimate, Measurement, Results, claim, published_claims


def _meets(name: str, value: float) -> bool:
    """Whether a value lies in the acceptance interval of the claim that is named."""
    row = published_claims().loc[name]
    return bool(row.accept_low <= value <= row.accept_high)


@claim(control="clones")
def scaling_static(results: Results) -> Estimate:
    return exponent(results["errors"], "static", "neurons")


@claim(control="clones")
def scaling_spiking(results: Results) -> Measurement:
    errors = results["errors"]
    recurrent = exponent(errors, "recurrent", "neurons").value
    own, entering = (exponent(errors, n, "theta").value for n in ("recurrent", "recurrent_input"))
    # The table gives theta the exponent that it gives tau, so the same interval judges both.
    split = _meets("scaling_synapse", entering) and not _meets("scaling_synapse", own)
    condition = (
        f"recurrent precision grows with the system's time constant for input noise (exponent "
        f"{entering:.2f}, published 1), but not for the network's own spike noise ({own:.2f})"
    )
    return Measurement(
        exponent(errors, "feedforward", "neurons"),
        evidence=f"In a recurrent network the exponent is {recurrent:.2f}. That network's exponent "
        f"in its time constant, for which the table gives 1, is {entering:.2f} for noise in the "
        f"input and {own:.2f} for the noise of its own spikes.",
        condition=condition if split else "",
    )


@claim(control="poisson")
def scaling_synapse(results: Results) -> Measurement:
    errors, p = results["errors"], results.params("errors")
    fast, slow = (exponent(errors, name, "tau") for name in ("feedforward", "feedforward_slow"))
    fast_rates, slow_rates = ("{:g} to {:g} Hz".format(*r) for r in (p.max_rates, p.slow_rates))
    split = _meets("scaling_synapse", fast.value) and not _meets("scaling_synapse", slow.value)
    condition = (
        f"the law in the synaptic time constant needs fast firing (exponent {fast.value:.2f} at "
        f"{fast_rates}, {slow.value:.2f} at {slow_rates})"
    )
    return Measurement(
        fast,
        evidence=f"With maximum firing rates of {slow_rates}, the exponent is {slow.value:.2f}.",
        condition=condition if split else "",
    )


@claim(control="clones")
def scaling_dimensions(results: Results) -> Measurement:
    errors = results["errors"]
    uniform = exponent(errors, "feedforward", "dimensions")
    if "cosine_errors" not in results:
        return Measurement(uniform, "These results have only uniformly distributed intercepts.")
    fit = exponent(results["cosine_errors"], "feedforward_cosine", "dimensions")
    growth = -exponent(errors, "feedforward", "neurons").value / fit.value
    return Measurement(
        fit,
        "The intercepts follow the distribution that the table's source, Gosmann (2018), assumes.",
        evidence=f"With uniform intercepts and the same seeds, it is {uniform.value:.2f}, "
        f"where Gosmann gives -1. At a fixed precision, the number of dimensions grows as the "
        f"neuron count to the power {growth:.2f}.",
        context=f"the law in dimensions assumes intercepts matched to the dimension (exponent "
        f"{fit.value:.2f}; {uniform.value:.2f} with uniform intercepts)",
    )

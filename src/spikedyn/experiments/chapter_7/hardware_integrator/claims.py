from spikedyn.experiments.chapter_7.hardware_integrator.bias import Mean
from spikedyn.kit import Measurement, Results, claim


def _loihi(results: Results) -> tuple[Mean, str]:
    """The chip's mean if it ran, else the emulator's, and what makes it depart from the ideal."""
    table = "loihi_traces" if "loihi_traces" in results else "loihi_emulator_traces"
    mean = Mean(results[table])
    gain, growth, explained = mean.fit()
    return mean, (
        f"the mean is within {abs(mean.value - mean.ideal).max():.3f} of the ideal, but its "
        f"interval is only ±{(mean.high - mean.low).mean() / 2:.3f} on average; a gain error of "
        f"{gain:+.1%} and a growth of {growth:+.3f}/s, common to all trials, explain "
        f"{explained:.0%} of its squared error. Loihi rounds the synapse's decay, which changes "
        "the gain, and the published mapping does not allow for that; regularised decoders and "
        "the neurons' reset to zero add growth"
    )


@claim()
def integrator_loihi_coverage(results: Results) -> Measurement:
    mean, cause = _loihi(results)
    return Measurement(mean.coverage(), cause=cause)


@claim()
def integrator_loihi_bias(results: Results) -> Measurement:
    mean, cause = _loihi(results)
    return Measurement(mean.nrmse(), cause=cause)


@claim()
def integrator_braindrop_coverage(results: Results) -> Measurement:
    if "braindrop_traces" in results:
        note = "unlike the published run, without measured time constants or retrained weights"
        return Measurement(Mean(results["braindrop_traces"]).coverage(), note=note)
    mean = Mean(results["braindrop_model_traces"])
    note = f"the NRMSE of the model's mean is {mean.nrmse().value:.2g}"
    return Measurement(mean.coverage(), note=note)

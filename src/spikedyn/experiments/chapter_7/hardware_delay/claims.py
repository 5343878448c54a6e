from spikedyn.experiments.chapter_7.hardware_delay.cases import by_case
from spikedyn.experiments.chapter_7.sources import source
from spikedyn.kit import Measurement, Results, claim, estimate


def _mean_error(results: Results, backend: str, platform: str) -> Measurement:
    """A backend's mean error, compared case by case with the released trials of `platform`."""
    errors = results[f"{backend}_errors"]
    cases = by_case(errors, platform)
    ratio = cases.measured / cases.published
    evidence = (
        f"in {len(cases)} test cases, the mean is {ratio.min():.2f} to {ratio.max():.2f} times "
        f"that of the trials released for {'the CPU' if platform == 'cpu' else platform.title()}"
    )
    if len(cases) > 2:
        evidence += f", and the two correlate at {cases.measured.corr(cases.published):.2f}"
    return Measurement(estimate(errors.nrmse), evidence=evidence)


@claim(control="no_recurrence")
def window_cpu(results: Results) -> Measurement:
    return _mean_error(results, "cpu", "cpu")


@claim(control="no_recurrence")
def window_emulator(results: Results) -> Measurement:
    return _mean_error(results, "loihi_emulator", "loihi")


@claim(control="no_recurrence")
def window_loihi(results: Results) -> Measurement:
    return _mean_error(results, source(results, "loihi"), "loihi")


@claim(control="no_recurrence")
def window_braindrop(results: Results) -> Measurement:
    return _mean_error(results, source(results, "braindrop"), "braindrop")

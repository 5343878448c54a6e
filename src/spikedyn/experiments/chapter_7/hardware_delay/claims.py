"""The four rows of Table 7.1."""

from dataclasses import replace

from spikedyn.experiments.chapter_7.hardware_delay.cases import by_case
from spikedyn.experiments.chapter_7.stand_ins import source
from spikedyn.kit import Measurement, Results, claim, estimate


def _mean_error(results: Results, backend: str, platform: str) -> Measurement:
    """A backend's mean error, compared case by case with the released trials of `platform`."""
    errors = results[f"{backend}_errors"]
    cases = by_case(errors, platform)
    ratio = cases.measured / cases.published
    evidence = (
        f"In {len(cases)} test cases, our mean error is {ratio.min():.2f} to {ratio.max():.2f} "
        "times that of the trials that the author released for "
        f"{'the CPU' if platform == 'cpu' else platform.title()}."
    )
    if len(cases) > 2:
        correlation = cases.measured.corr(cases.published)
        evidence += f" Across the cases, the two means correlate at {correlation:.2f}."
    return Measurement(estimate(errors.nrmse), evidence=evidence)


def _effect_of_nengos_defaults(results: Results) -> str:
    """How the error changes when the same networks get the defaults of Nengo 4."""
    pairs = results["cpu_defaults_errors"].merge(results["cpu_errors"], on=["case", "trial"])
    intercepts, voltages, both = (
        "{:+.4f} (95% interval {:+.4f} to {:+.4f})".format(*estimate(pairs[name] - pairs.nrmse))
        for name in ("intercepts", "voltages", "both")
    )
    return (
        f"In {len(pairs)} paired trials, Nengo 4's default intercepts change the error by "
        f"{intercepts}, its random starting voltages by {voltages}, and both together by {both}."
    )


@claim(control="no_recurrence")
def window_cpu(results: Results) -> Measurement:
    measured = _mean_error(results, "cpu", "cpu")
    if "cpu_defaults_errors" not in results:
        return measured
    return replace(measured, evidence=f"{measured.evidence} {_effect_of_nengos_defaults(results)}")


@claim(control="no_recurrence")
def window_emulator(results: Results) -> Measurement:
    return _mean_error(results, "loihi_emulator", "loihi")


@claim(control="no_recurrence")
def window_loihi(results: Results) -> Measurement:
    return _mean_error(results, source(results, "loihi"), "loihi")


@claim(control="no_recurrence")
def window_braindrop(results: Results) -> Measurement:
    backend = source(results, "braindrop")
    measured = _mean_error(results, backend, "braindrop")
    if backend == "braindrop":
        return measured
    return replace(measured, note="The value is the Loihi emulator's, and does not test Braindrop.")

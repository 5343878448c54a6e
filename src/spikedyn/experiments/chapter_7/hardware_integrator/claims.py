"""What section 7.1 says about the mean of 200 integrators."""

from dataclasses import replace

import numpy as np
import pandas as pd

from spikedyn.experiments.chapter_7.hardware_integrator.bias import Mean, Published
from spikedyn.experiments.chapter_7.stand_ins import source
from spikedyn.kit import Measurement, Results, claim


def _loihi(results: Results) -> pd.DataFrame:
    return results[f"{source(results, 'loihi')}_traces"]


def _coverage(traces: pd.DataFrame, chip: str) -> Measurement:
    """The chip's own bias is given as the cause only if our bias has its shape and its size."""
    ours, theirs = Mean(traces), Published(chip)
    size, correlation = ours.compare(theirs)
    likeness = (
        f"Our mean's error is {size:.2g} times as large as that of the thesis's curve, and the two "
        f"correlate at {correlation:.2f}."
    )
    held = f"the thesis's own interval holds the ideal {theirs.coverage().value:.0%} of the time"
    same = correlation > 0.7 and 0.5 < size < 2 and not theirs.holds_the_ideal()
    return Measurement(
        ours.coverage(),
        cause=f"The chip has the same bias, and {held}. {likeness}" if same else "",
        ruled_out=_chance_ruled_out(traces),
        evidence=ours.describe() if same else f"{ours.describe()} {likeness}",
        context=held,
    )


def _chance_ruled_out(traces: pd.DataFrame) -> str:
    """A sentence, if two independent halves of the trials have the same error."""
    halves = [Mean(half) for _, half in traces.groupby(traces.trial % 2)]
    if len(halves) < 2 or not (correlation := halves[0].compare(halves[1])[1]) > 0.7:
        return ""
    return (
        "The error is not chance: the mean errors of the odd and the even trials correlate at "
        f"{correlation:.2f}."
    )


@claim(control="no_recurrence")
def integrator_loihi_coverage(results: Results) -> Measurement:
    return _coverage(_loihi(results), "loihi")


@claim(control="no_recurrence")
def integrator_loihi_bias(results: Results) -> Measurement:
    mean = Mean(_loihi(results))
    return Measurement(mean.nrmse(), evidence=mean.describe())


@claim(control="no_recurrence")
def integrator_loihi_largest(results: Results) -> Measurement:
    mean = Mean(_loihi(results))
    ours, theirs = (band.time[np.abs(band.error).argmax()] for band in (mean, Published("loihi")))
    evidence = (
        f"Our mean is farthest from the ideal at {ours:.2f} s, and the thesis's at {theirs:.2f} s."
    )
    return Measurement(mean.largest(), evidence=evidence)


@claim(weak="only a Braindrop board decides it, and the intact model misses the interval too")
def integrator_braindrop_coverage(results: Results) -> Measurement:
    backend = source(results, "braindrop", "braindrop_model")
    measured = _coverage(results[f"{backend}_traces"], "braindrop")
    if backend == "braindrop":
        note = "Unlike the thesis's run, this one measures no time constants and does not retrain."
        return replace(measured, note=note)
    evidence = measured.evidence
    if "uncompensated_traces" in results:
        size, correlation = Mean(results["uncompensated_traces"]).compare(Published("braindrop"))
        evidence += (
            f" Without compensation for the model's synapses, its error is {size:.2g} times as "
            f"large as the chip's, and the two correlate at {correlation:.2f}."
        )
    note = "The model has Braindrop's unequal synapses, and none of the chip's other errors."
    return replace(measured, note=note, evidence=evidence)

import numpy as np

from spikedyn.experiments.chapter_7.hardware_integrator.bias import Mean, Published
from spikedyn.experiments.chapter_7.sources import source
from spikedyn.kit import Measurement, Results, claim


def _loihi(results: Results) -> Mean:
    return Mean(results[f"{source(results, 'loihi')}_traces"])


def _coverage(ours: Mean, chip: str, note: str = "") -> Measurement:
    """The cause needs our bias to have the shape and the size of the chip's published one."""
    theirs = Published(chip)
    published = theirs.value - theirs.ideal
    error = np.interp(theirs.time, ours.time, ours.value - ours.ideal)
    likeness = np.corrcoef(error, published)[0, 1]
    size = np.linalg.norm(error) / np.linalg.norm(published)
    cause = ""
    if likeness > 0.7 and 0.5 < size < 2 and not theirs.holds_the_ideal():
        cause = "the mean has the bias of the chip's own published curve (finding 9)"
    evidence = (
        f"{ours.describe()}; that error is {size:.2g} times the published curve's, and "
        f"correlates with it at {likeness:.2f}"
    )
    return Measurement(ours.coverage(), note=note, cause=cause, evidence=evidence)


@claim(control="no_recurrence")
def integrator_loihi_coverage(results: Results) -> Measurement:
    return _coverage(_loihi(results), "loihi")


@claim(control="no_recurrence")
def integrator_loihi_bias(results: Results) -> Measurement:
    mean = _loihi(results)
    return Measurement(mean.nrmse(), evidence=mean.describe())


@claim(control="no_recurrence")
def integrator_loihi_largest(results: Results) -> Measurement:
    mean = _loihi(results)
    ours, theirs = (b.time[abs(b.value - b.ideal).argmax()] for b in (mean, Published("loihi")))
    evidence = f"at {ours:.2f} s; in the published curve, at {theirs:.2f} s"
    return Measurement(mean.largest(), evidence=evidence)


@claim(control="no_recurrence")
def integrator_braindrop_coverage(results: Results) -> Measurement:
    name = source(results, "braindrop", "braindrop_model")
    note = "unlike the published run, without measured time constants or retrained weights"
    return _coverage(Mean(results[f"{name}_traces"]), "braindrop", note * (name == "braindrop"))

import numpy as np

from spikedyn.experiments.chapter_7.hardware_integrator.bias import Band, Mean, Published
from spikedyn.experiments.chapter_7.sources import source
from spikedyn.kit import Finding, Measurement, Results, claim, finding, published_claims


def _loihi(results: Results) -> Mean:
    return Mean(results[f"{source(results, 'loihi')}_traces"])


def _describe(band: Band) -> str:
    gain, growth, explained = band.fit()
    return (
        f"the interval (±{(band.high - band.low).mean() / 2:.2g} on average) holds the ideal "
        f"{band.coverage().value:.0%} of the time, the mean is up to "
        f"{abs(band.value - band.ideal).max():.2g} from it, and a gain error of {gain:+.1%} with a "
        f"growth of {growth:+.3f}/s explains {explained:.0%} of its squared error"
    )


def _coverage(ours: Mean, chip: str, note: str = "") -> Measurement:
    """The cause needs our bias to have the shape and the size of the chip's published one."""
    theirs = Published(chip)
    published = theirs.value - theirs.ideal
    error = np.interp(theirs.time, ours.time, ours.value - ours.ideal)
    likeness = np.corrcoef(error, published)[0, 1]
    size = np.linalg.norm(error) / np.linalg.norm(published)
    cause = ""
    if likeness > 0.7 and 0.5 < size < 2 and not _holds_the_ideal(theirs):
        cause = "the mean has the bias of the chip's own published curve (finding 9)"
    evidence = (
        f"{_describe(ours)}; that error is {size:.2g} times the published curve's, and "
        f"correlates with it at {likeness:.2f}"
    )
    return Measurement(ours.coverage(), note=note, cause=cause, evidence=evidence)


def _holds_the_ideal(band: Band) -> bool:
    return band.coverage().value >= published_claims().accept_low["integrator_loihi_coverage"]


@claim(control="no_recurrence")
def integrator_loihi_coverage(results: Results) -> Measurement:
    return _coverage(_loihi(results), "loihi")


@claim(control="no_recurrence")
def integrator_loihi_bias(results: Results) -> Measurement:
    mean = _loihi(results)
    return Measurement(mean.nrmse(), evidence=_describe(mean))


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


@finding(number=9)
def integrator_intervals(results: Results) -> Finding:
    """Figure 7.1's intervals do not hold the ideal "across nearly the entire" run."""
    bands = {chip: Published(chip) for chip in ("loihi", "braindrop")}
    return Finding(
        not any(map(_holds_the_ideal, bands.values())),
        " ".join(
            f"In {chip.title()}'s published curve, {_describe(b)}." for chip, b in bands.items()
        ),
    )

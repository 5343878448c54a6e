from spikedyn.experiments.chapter_6.periodicity.threshold import best_threshold
from spikedyn.kit import Measurement, Results, claim, median


@claim()
def periodicity_separation(results: Results) -> Measurement:
    accuracy = results["signals"].groupby(["trial", "k"]).apply(lambda s: best_threshold(s)[1])
    worst = accuracy.groupby("trial").min()
    return Measurement(
        median(worst),
        note=f"median over seeds; {(worst == 1).sum()} of {len(worst)} separate perfectly, and "
        f"the lowest accuracy is {worst.min():.3f}",
    )

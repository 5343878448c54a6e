from spikedyn.experiments.chapter_6.periodicity.threshold import best_threshold
from spikedyn.kit import Measurement, Results, claim, median


@claim(control="no_averaging")
def periodicity_separation(results: Results) -> Measurement:
    accuracy = results["signals"].groupby(["trial", "k"]).apply(lambda s: best_threshold(s)[1])
    worst = accuracy.groupby("trial").min()
    return Measurement(
        median(worst),
        note="The median over seeds.",
        evidence=f"{(worst == 1).sum()} of {len(worst)} seeds separate perfectly; the lowest "
        f"accuracy is {worst.min():.3f}.",
    )

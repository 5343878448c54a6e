import pandas as pd

from spikedyn.experiments.chapter_6.periodicity.threshold import best_threshold
from spikedyn.kit import Measurement, Results, claim, median


def _worst_accuracy(signals: pd.DataFrame) -> pd.Series:
    """For each trial, the accuracy of the best threshold at the hardest k."""
    accuracy = signals.groupby(["trial", "k"]).apply(lambda rows: best_threshold(rows)[1])
    return accuracy.groupby("trial").min()


@claim(control="no_averaging")
def periodicity_separation(results: Results) -> Measurement:
    worst, order = _worst_accuracy(results["signals"]), results.params("signals").order
    evidence = (
        f"The two kinds of signal are separated perfectly in {(worst == 1).sum()} of {len(worst)} "
        f"trials, and the lowest accuracy is {worst.min():.3f}."
    )
    trivial, context = {}, ""
    if "lowpass_chain" in results:
        chain, numbers = _worst_accuracy(results["lowpass_chain"]), results["conditioning"].iloc[0]
        trivial = {f"a chain of {order} lowpass filters": float(chain.median())}
        context = (
            "the test is free of noise, and the lowpass chain's state has a condition number of "
            f"{numbers.lowpass_chain:.0e} against the Delay Network's {numbers.delay_network:.0f}"
        )
        evidence += (
            f" A chain of lowpass filters has a median accuracy of {chain.median():.3f}. The test "
            "has no neurons and no noise, which favours the chain: its map from window to state "
            f"has a condition number of {numbers.lowpass_chain:.2g}, and the Delay Network's has "
            f"{numbers.delay_network:.2g}."
        )
    return Measurement(
        median(worst),
        note="The value is the median over trials.",
        evidence=evidence,
        trivial=trivial,
        context=context,
    )

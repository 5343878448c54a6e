import pandas as pd

from spikedyn.kit import Estimate, Measurement, Results, claim, median


def _lowest(results: Results, statistic: str) -> tuple[pd.Series, str]:
    """Each seed's test accuracy on the problem with the lowest statistic, and all three's."""
    trials = results["trials"].groupby("problem")
    test = trials.test_accuracy.agg(statistic)
    word = {"max": "best", "median": "median"}[statistic]
    evidence = " ".join(
        f"On {problem} the {word} test accuracy is {test[problem]:.1%}, and "
        f"{(rows.train_accuracy == 1).sum()} of {len(rows)} seeds fit the training set."
        for problem, rows in trials
    )
    return trials.get_group(test.idxmin()).test_accuracy, evidence


@claim(control="learning_off")
def comsa_boolean_best(results: Results) -> Measurement:
    accuracy, evidence = _lowest(results, "max")
    best, n = accuracy.max(), len(accuracy)
    if "further_trials" not in results:
        return Measurement(Estimate(best, n=n), evidence=evidence)

    further = results["further_trials"]
    perfect = (further.test_accuracy == 1).groupby(further.problem).mean()
    chance, more = (1 - (1 - perfect) ** n).prod(), len(further) // len(perfect)
    *others, last = (f"{share:.0%} on {problem}" for problem, share in perfect.items())
    luck = (
        f"Of {more} further seeds, the share with a perfect score is {', '.join(others)} and "
        f"{last}. So {n} seeds meet the claim with a probability of {chance:.2f}."
    )
    if not 0 < chance < 0.95:
        return Measurement(Estimate(best, n=n), ruled_out=luck, evidence=f"{evidence} {luck}")
    return Measurement(
        Estimate(best, n=n),
        cause="A perfect score takes a lucky seed, and the source does not say how many it tried. "
        f"Only {perfect.min():.0%} of {more} further seeds are perfect on {perfect.idxmin()}.",
        evidence=f"{evidence} {luck}",
        condition=f"every problem is solved by some of {more} further seeds, but "
        f"{perfect.idxmin()} by only {perfect.min():.0%} of them",
    )


@claim(uses=["comsa_boolean.train"], control="learning_off")
def comsa_boolean_typical(results: Results) -> Measurement:
    accuracy, evidence = _lowest(results, "median")
    return Measurement(median(accuracy), evidence=evidence)

import pandas as pd

from spikedyn.kit import Estimate, Measurement, Results, claim, median


def _lowest(results: Results, statistic: str) -> tuple[pd.Series, str]:
    """Each seed's test accuracy on the problem with the lowest statistic, and all three's."""
    trials = results["trials"].groupby("problem")
    test = trials.test_accuracy.agg(statistic)
    evidence = "; ".join(
        f"{problem} {test[problem]:.1%} ({(rows.train_accuracy == 1).sum()} of {len(rows)} seeds "
        "fit the training set)"
        for problem, rows in trials
    )
    return trials.get_group(test.idxmin()).test_accuracy, f"{evidence}."


@claim(control="learning_off")
def comsa_boolean_best(results: Results) -> Measurement:
    accuracy, evidence = _lowest(results, "max")
    cause = ""
    if "further_trials" in results:
        further = results["further_trials"]
        perfect = (further.test_accuracy == 1).groupby(further.problem).mean()
        chance = (1 - (1 - perfect) ** len(accuracy)).prod()
        shares = ", ".join(f"{share:.0%} on {problem}" for problem, share in perfect.items())
        evidence += (
            f" Of {len(further) // len(perfect)} further seeds, the share with a perfect score is "
            f"{shares}, so {len(accuracy)} seeds meet the claim with probability {chance:.2f}."
        )
        if 0.05 < chance < 0.95:
            cause = "the seeds: further ones score 100% on every problem, but only now and then"
    return Measurement(Estimate(accuracy.max(), n=len(accuracy)), cause=cause, evidence=evidence)


@claim(uses=["comsa_boolean.train"], control="learning_off")
def comsa_boolean_typical(results: Results) -> Measurement:
    accuracy, evidence = _lowest(results, "median")
    return Measurement(median(accuracy), evidence=evidence)

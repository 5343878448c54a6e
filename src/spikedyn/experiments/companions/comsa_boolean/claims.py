from spikedyn.kit import Estimate, Measurement, Results, claim, median


def _by_problem(results: Results, statistic: str) -> tuple[str, str, str]:
    """The problem with the lowest statistic, a note of all three, and why that one is low."""
    trials = results["trials"].groupby("problem")
    test = trials.test_accuracy.agg(statistic)
    lowest = str(test.idxmin())
    note = ", ".join(f"{problem} {value:.1%}" for problem, value in test.items())
    training = trials.get_group(lowest).train_accuracy
    cause = (
        f"training does not converge on {lowest}: {(training == 1).sum()} of {len(training)} "
        f"seeds fit the training set ({statistic} {training.agg(statistic):.1%}), "
        "and the source does not say how many seeds lie behind its figure"
    )
    return lowest, note, cause


@claim()
def comsa_boolean_best(results: Results) -> Measurement:
    lowest, note, cause = _by_problem(results, "max")
    accuracy = results["trials"].set_index("problem").test_accuracy[[lowest]]
    return Measurement(Estimate(accuracy.max(), n=len(accuracy)), note, cause)


@claim()
def comsa_boolean_typical(results: Results) -> Measurement:
    lowest, note, cause = _by_problem(results, "median")
    accuracy = results["trials"].set_index("problem").test_accuracy[[lowest]]
    return Measurement(median(accuracy), note, cause)

from spikedyn.kit import Measurement, Results, claim, median


def _median(results: Results, statistic: str) -> Measurement:
    """The median of one statistic over trials, beside that of each system without a window."""
    trials, order = results["trials"], results.params("trials").order
    values = trials[statistic]
    evidence = f"Single trials range from {values.min():.3g} to {values.max():.3g}."
    if "baselines" not in results:
        return Measurement(median(values), evidence=evidence)
    others = results["baselines"]
    medians = others.groupby("system")[statistic].median()
    paired = values[trials.trial.isin(others.trial)]
    return Measurement(
        median(values),
        evidence=f"{evidence} On the same neurons, the medians of {len(paired)} trials are "
        f"{paired.median():.3g} for the Delay Network, {medians.lowpass_chain:.3g} for a chain of "
        f"lowpass filters and {medians.random_system:.3g} for a random stable system.",
        trivial={
            f"a chain of {order} lowpass filters": float(medians.lowpass_chain),
            f"a random stable system of order {order}": float(medians.random_system),
        },
    )


@claim(control="no_recurrence")
def time_cells_count(results: Results) -> Measurement:
    return _median(results, "cells")


@claim(control="no_recurrence")
def time_cells_r(results: Results) -> Measurement:
    return _median(results, "r")


@claim(control="no_recurrence")
def time_cells_slope(results: Results) -> Measurement:
    return _median(results, "slope")


@claim(control="no_recurrence")
def time_cells_intercept(results: Results) -> Measurement:
    return _median(results, "intercept")

from spikedyn.kit import Measurement, Results, claim, median


def _median(results: Results, statistic: str) -> Measurement:
    values = results["trials"][statistic]
    spread = f"Single trials: {values.min():.3g} to {values.max():.3g}."
    return Measurement(median(values), evidence=spread)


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

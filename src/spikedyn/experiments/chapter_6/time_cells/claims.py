from spikedyn.kit import Measurement, Results, claim, median


def _median(results: Results, statistic: str) -> Measurement:
    values = results["trials"][statistic]
    return Measurement(median(values), f"single trials: {values.min():.3g} to {values.max():.3g}")


@claim()
def time_cells_count(results: Results) -> Measurement:
    return _median(results, "cells")


@claim()
def time_cells_r(results: Results) -> Measurement:
    return _median(results, "r")


@claim()
def time_cells_slope(results: Results) -> Measurement:
    return _median(results, "slope")


@claim()
def time_cells_intercept(results: Results) -> Measurement:
    return _median(results, "intercept")

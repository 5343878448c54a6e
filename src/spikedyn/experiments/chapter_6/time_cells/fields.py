"""The time fields of spiking cells, after Tiganj et al. (2016)."""

import numpy as np
import pandas as pd
from scipy.stats import linregress


def time_fields(spikes: np.ndarray, time: np.ndarray, delay: float, share: float) -> pd.DataFrame:
    """The Gaussian that best fits each time cell's spikes, as ``neuron, peak, width``.

    Parameters
    ----------
    spikes, time
        A row per step and a column per neuron, and the time of each row since the delay began.
    delay, share
        A time cell fires, and at least `share` of its spikes fall within `delay` seconds.
    """
    counts = spikes.sum(axis=0)
    within = spikes[time <= delay].sum(axis=0)
    with np.errstate(invalid="ignore"):  # a silent neuron's share is NaN, which fails the test
        cells = np.flatnonzero(within / counts >= share)
    density = spikes[:, cells] / counts[cells]
    peak = time @ density
    width = np.sqrt(((time[:, None] - peak) ** 2 * density).sum(axis=0))
    return pd.DataFrame({"neuron": cells, "peak": peak, "width": width})


def regression(fields: pd.DataFrame) -> dict[str, float]:
    """The least-squares line of width on peak time, with its standard errors and Pearson's R."""
    if (distinct := fields.peak.nunique()) < 3:
        raise ValueError(
            f"time_cells: a regression needs 3 cells with different peaks, got {distinct}; "
            "raise neurons or lower share_in_delay"
        )
    line = linregress(fields.peak, fields.width)
    return {
        "cells": len(fields),
        "r": line.rvalue,
        "slope": line.slope,
        "slope_error": line.stderr,
        "intercept": line.intercept,
        "intercept_error": line.intercept_stderr,
    }

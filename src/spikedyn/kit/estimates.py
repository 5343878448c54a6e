"""Summaries of trials, with bootstrapped intervals that repeat exactly."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike


class Estimate(NamedTuple):
    """A statistic of `n` observations and its 95% interval, which is NaN if `n` is 1."""

    value: float
    low: float = np.nan
    high: float = np.nan
    n: int = 1


def estimate(*samples: ArrayLike, statistic: Callable[..., Any] = np.mean) -> Estimate:
    """``statistic(*samples)`` with a percentile bootstrap that resamples each sample alone."""
    data = [np.asarray(sample, dtype=float) for sample in samples]
    value, n = float(statistic(*data)), min(map(len, data))
    if n < 2:
        return Estimate(value, n=n)
    from scipy.stats import bootstrap  # slow to import, and many figures need none

    rng = np.random.default_rng(0)
    result = bootstrap(data, statistic, n_resamples=2000, method="percentile", rng=rng)
    low, high = result.confidence_interval
    return Estimate(value, float(low), float(high), n)


def median(sample: ArrayLike) -> Estimate:
    """The median, with its interval."""
    return estimate(sample, statistic=np.median)


def ratio_of_means(above: ArrayLike, below: ArrayLike) -> Estimate:
    """One sample's mean over another's, with its interval."""
    return estimate(above, below, statistic=lambda a, b, axis=-1: a.mean(axis) / b.mean(axis))


def ratio_of_medians(above: ArrayLike, below: ArrayLike) -> Estimate:
    """One sample's median over another's, with its interval."""
    return estimate(
        above, below, statistic=lambda a, b, axis=-1: np.median(a, axis) / np.median(b, axis)
    )

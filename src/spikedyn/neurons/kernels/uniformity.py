"""The Kolmogorov-Smirnov distance from U(0, 1), for tens of millions of values."""

import numpy as np

from spikedyn.compiled.caching import kernel


def distance_from_uniform(values: np.ndarray) -> float:
    """``max |F(x) - x|`` on [0, 1], where F is the empirical CDF of the values that are not NaN.

    The result is exact, or NaN if there are no such values. Sorting them all would be slow, so a
    histogram first bounds the gap in each bin. Only the bins that may hold the widest are sorted.
    """
    bins = min(2 ** (values.size // 64).bit_length(), 2**16)  # a power of two has exact edges
    counts = _histogram(values, bins)[:-1]
    if not (n := counts.sum()):
        return np.nan
    below, edges = counts.cumsum() - counts, np.arange(bins) / bins
    upper_bound = np.maximum(edges + 1 / bins - below / n, (below + counts) / n - edges)
    wanted = upper_bound >= abs(below / n - edges).max() - 1e-12
    below, counts = below[wanted], counts[wanted]
    kept = np.sort(_select(values, np.append(wanted, False), counts.sum()))
    ranks = np.arange(len(kept)) + np.repeat(below - (counts.cumsum() - counts), counts)
    gap = kept.clip(0, 1) - ranks / n
    return float(max(gap.max(), 1 / n - gap.min()))


@kernel()
def _bin(value: float, bins: int) -> int:
    """The index of a value's bin. The end bins take values beyond [0, 1], and NaN gets `bins`."""
    return bins if np.isnan(value) else int(min(max(value * bins, 0.0), bins - 1.0))


@kernel()
def _histogram(values: np.ndarray, bins: int) -> np.ndarray:
    counts = np.zeros(bins + 1, np.int64)
    for value in values:
        counts[_bin(value, bins)] += 1
    return counts


@kernel()
def _select(values: np.ndarray, wanted: np.ndarray, count: int) -> np.ndarray:
    """The `count` values that fall in the wanted bins."""
    kept, found = np.empty(count), 0
    for value in values:
        if wanted[_bin(value, len(wanted) - 1)]:
            kept[found] = value
            found += 1
    return kept

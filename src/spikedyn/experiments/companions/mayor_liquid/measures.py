"""Quantities that both a figure and a claim report, with a row for each trial."""

import pandas as pd

from spikedyn.experiments.companions.mayor_liquid.params import KERNELS


def mean_over_signals(recall: pd.DataFrame, *by: str) -> pd.DataFrame:
    """The mean correlation of a trial's readouts, which are not independent observations."""
    return recall.groupby([*by, "source", "delay", "trial"], as_index=False).correlation.mean()


def own_share(weights: pd.DataFrame, ranking: str = "by_magnitude") -> pd.DataFrame:
    """The share of the readouts' largest weights that lie in their own signal's group."""
    counts = weights.assign(own=weights[ranking] * (weights.group == weights.signal))
    sums = counts.groupby(["drive_rate", "delay", "trial"], as_index=False)[["own", ranking]].sum()
    return sums.assign(share=sums.own / sums[ranking])


def peaks(shifts: pd.DataFrame) -> pd.DataFrame:
    """The shift at which each readout correlates best with the input."""
    readouts = shifts[shifts.source == "potentials"]
    return readouts.loc[readouts.groupby(["drive_rate", "delay", "trial"]).correlation.idxmax()]


def gains(kernels: pd.DataFrame) -> pd.DataFrame:
    """Each readout's correlation less that of least squares on the same steps, as `gain`."""
    keys = ["drive_rate", "delay", "trial"]
    linear = kernels[kernels.readout == "least squares"].set_index(keys).correlation
    rows = kernels.join(linear.rename("linear"), on=keys)
    return rows.assign(gain=rows.correlation - rows.linear)


def largest_gain(kernels: pd.DataFrame) -> pd.DataFrame:
    """The `gains` of the kernel and the delay whose mean gain is the largest, at a single drive."""
    rows = gains(kernels)
    cells = rows[rows.readout.isin(KERNELS)].groupby(["readout", "delay"])
    return cells.get_group(cells.gain.mean().idxmax())

"""Our errors beside the trials that the author released, test case by test case."""

import pandas as pd

from spikedyn.kit import published_table


def by_case(errors: pd.DataFrame, platform: str) -> pd.DataFrame:
    """The mean and SD of our NRMSE and of the `platform`'s published one, in each common case."""
    released = published_table("fig_7_2_trials")
    theirs = released[released.platform == platform].groupby("case").nrmse
    ours = errors.groupby("case").nrmse
    columns = {"published": theirs.mean(), "published_sd": theirs.std()}
    return pd.DataFrame(columns).join(ours.agg(measured="mean", measured_sd="std"), how="inner")

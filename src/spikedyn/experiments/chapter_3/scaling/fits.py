"""Power laws fitted to the sweeps."""

import numpy as np
import pandas as pd

from spikedyn.kit import Estimate, estimate


def exponent(errors: pd.DataFrame, network: str, varied: str) -> Estimate:
    """The log-log slope of precision (1 / RMSE) against the varied value, averaged over trials."""
    rows = errors[(errors.network == network) & (errors.varied == varied)]
    logs = -np.log(rows.pivot_table("rmse", index="value", columns="trial"))
    return estimate(np.polyfit(np.log(logs.index), logs, 1)[0])

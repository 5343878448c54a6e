"""Ranking the methods of one contest, with 95% intervals."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import stdtrit

_MEANS = ["state_size", "neurons", "parameters", "multiply_adds", "spikes", "fit_seconds"]
_TEXTS = ["settings", "at_edge", "status", "failure"]


def margin(values: Any, without: Any = ()) -> float:
    """Half the width of the 95% interval of a mean over seeds; NaN if nothing was repeated.

    The seeds' `values` give Student's interval. If all seeds were tested on the same rows, that
    misses the luck of those rows. `without` then holds the mean with each block of rows left out,
    and the jackknife's interval is added in quadrature.
    """
    parts = []
    if (n := len(values)) > 1:
        parts.append(stdtrit(n - 1, 0.975) * np.std(values, ddof=1) / np.sqrt(n))
    if (n := len(without)) > 1:
        parts.append(stdtrit(n - 1, 0.975) * np.std(without) * np.sqrt(n - 1))
    return float(np.linalg.norm(parts)) if parts else np.nan


def ranking(scores: pd.DataFrame, blocks: pd.DataFrame | None = None) -> pd.DataFrame:
    """A row for each method, with the best first and those that failed last.

    Parameters
    ----------
    scores, blocks
        The tables of each method's `Outcome` on one task, with a column ``method``. Give `blocks`
        if every seed was tested on the same data.

    Returns
    -------
    DataFrame
        The mean ``nrmse`` between ``low`` and ``high``; its ``difference`` from the best method's,
        paired by seed, between ``difference_low`` and ``difference_high``; the mean costs; and the
        settings and status.
    """
    methods = scores.groupby("method", sort=False)
    table = methods[["nrmse"]].mean().sort_values("nrmse", kind="stable")
    by_seed = scores.pivot(index="seed", columns="method", values="nrmse")
    by_block = pd.DataFrame()
    if blocks is not None and len(blocks):
        by_block = blocks.pivot_table("nrmse_without", index="block", columns="method")
    by_block, best = by_block.reindex(columns=table.index), table.index[0]

    own = np.array([margin(by_seed[m], by_block[m]) for m in table.index])
    paired = np.array(
        [margin(by_seed[m] - by_seed[best], by_block[m] - by_block[best]) for m in table.index]
    )
    difference = table.nrmse - table.nrmse[best]
    table = table.assign(low=(table.nrmse - own).clip(lower=0), high=table.nrmse + own)
    table = table.assign(
        difference=difference,
        difference_low=difference - paired,
        difference_high=difference + paired,
    )
    return table.join([methods[_MEANS].mean(), methods[_TEXTS].first()]).reset_index()

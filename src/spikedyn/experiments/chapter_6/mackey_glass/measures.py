"""Errors over a whole test set, from those of its sequences."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from spikedyn.kit import published_claims


def pooled(errors: ArrayLike, axis: int = -1) -> Any:
    """The RMS of the sequences' NRMSEs: the whole set's NRMSE, as they have all but equal power."""
    return np.sqrt(np.mean(np.square(np.asarray(errors)), axis))


def by_model(errors: pd.DataFrame) -> pd.DataFrame:
    """A row per model: its error on ``predict`` and ``recall``, and the ``published`` one."""
    table = errors.pivot_table("nrmse", "model", "task", aggfunc=pooled, sort=False)
    published = published_claims().published
    return table.assign(published=[published[f"mg_recall_{model}"] for model in table.index])

"""Errors over a whole test set, and how much they vary between seeds and between test sets."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from spikedyn.kit import Estimate, Results, published_claims

RESAMPLES = 2000


def pooled(errors: ArrayLike, axis: Any = -1) -> Any:
    """The RMS of the sequences' NRMSEs. Their powers are nearly equal, so it is the set's NRMSE."""
    return np.sqrt(np.mean(np.square(np.asarray(errors)), axis))


def rows_of(errors: pd.DataFrame, task: str, model: str) -> pd.DataFrame:
    """The rows of one model on one task."""
    return errors[(errors.task == task) & (errors.model == model)]


def by_model(errors: pd.DataFrame, column: str = "nrmse") -> pd.DataFrame:
    """A row per model, with its error on ``predict`` and ``recall`` and the ``published`` one."""
    table = errors.pivot_table(column, "model", "task", aggfunc=pooled, sort=False)
    published = published_claims().published
    return table.assign(published=[published[f"mg_recall_{model}"] for model in table.index])


def resampled(rows: pd.DataFrame) -> np.ndarray:
    """One model's pooled NRMSE, followed by bootstrap resamples of both its seeds and sequences.

    All models are tested on the same sequences, so all get the same resamples of those. Each
    model has its own seeds, which are resampled independently of the other models'.
    """
    errors = rows.pivot(index="trial", columns="sequence", values="nrmse").to_numpy()
    seeds, sequences = errors.shape
    own = np.random.default_rng(list(rows.model.iloc[0].encode()))
    trials = own.integers(seeds, size=(RESAMPLES, seeds, 1))
    tests = np.random.default_rng(0).integers(sequences, size=(RESAMPLES, 1, sequences))
    return np.r_[pooled(errors, None), pooled(errors[trials, tests], (1, 2))]


def with_interval(values: ArrayLike, n: int) -> Estimate:
    """The first value, with the 95% interval of the resamples that follow it."""
    value, *resamples = np.asarray(values).tolist()
    if n < 2:
        return Estimate(value)
    low, high = np.percentile(resamples, [2.5, 97.5]).tolist()
    return Estimate(value, low, high, n)


def has_released(results: Results) -> bool:
    """Whether the author's released networks have been tested."""
    return "released_errors" in results and len(results["released_errors"]) > 0


def released_recall(results: Results) -> pd.DataFrame:
    """The released networks' NRMSE on recall, with a row per sequence and a column per model.

    The error after the first steps hardly varies between sequences. So each of the many starts is
    completed by the settled error of the whole test sequences.
    """
    errors = results["released_errors"]
    if "released_starts" not in results:
        recall = errors[errors.task == "recall"]
        return recall.pivot(index="sequence", columns="model", values="nrmse")
    p = results.params("released_errors")
    later = by_model(errors, "settled_nrmse").recall ** 2 * (1 - p.settling / p.steps)
    starts = results["released_starts"]
    return (
        starts.pivot(index="sequence", columns="model", values="start_nrmse") ** 2 + later
    ) ** 0.5


def on_test_sets(errors: pd.DataFrame, size: int) -> pd.DataFrame:
    """Each column pooled over all rows, followed by its values on random sets of `size` rows."""
    chosen = np.random.default_rng(0).integers(len(errors), size=(RESAMPLES, size))
    return pd.DataFrame(
        {name: np.r_[pooled(e), pooled(e.to_numpy()[chosen])] for name, e in errors.items()}
    )

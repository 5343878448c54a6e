"""Comparing a run's verdicts with those of the last accepted run."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from spikedyn.kit import Estimate
from spikedyn.pipeline import catalog
from spikedyn.pipeline.verdicts.judgement import is_borderline
from spikedyn.pipeline.verdicts.record import DECIDED
from spikedyn.pipeline.verdicts.tables import all_claims

COLUMNS = ["id", "measured", "ci_low", "ci_high", "n", "backend", "verdict"]
_STANDARD_ERRORS = 4  # so that about one run in 200 has a false alarm among 100 claims
_SHARE_OF_INTERVAL = 0.1
_SHARE_OF_VALUE = 0.05
# Rounding sends the training of these spiking classifiers down another path, and their accuracies
# have no interval. Without FMA, the first moved by 0.007 and the test accuracy on MNIST by 0.03.
_RETRAINED = {"comsa_boolean_best": 0.03, "comsa_mnist_test": 0.08, "comsa_mnist_train": 0.08}


def allowance(both: pd.DataFrame) -> pd.Series:
    """How far each value may move: by its sampling error, and by another processor's rounding.

    Chaotic networks magnify rounding into a fresh sample, so where no error was estimated, a value
    may move by a tenth of its acceptance interval or, if that is open, by 5%.
    """
    published = all_claims().reindex(both.index)
    errors = [
        (both[f"ci_high_{run}"] - both[f"ci_low_{run}"]) / (2 * 1.96) for run in ("old", "new")
    ]
    sampling = _STANDARD_ERRORS * np.hypot(*errors)
    width = _SHARE_OF_INTERVAL * (published.accept_high - published.accept_low)
    fallback = width.fillna(_SHARE_OF_VALUE * both.measured_old.abs())
    fallback.update(pd.Series(_RETRAINED))
    timed = both.index.isin(_declared("timed"))
    return sampling.where(sampling > 1e-9 * both.measured_old.abs(), fallback).mask(timed, np.inf)


def _compared(old: pd.DataFrame, new: pd.DataFrame) -> pd.DataFrame:
    """Each claim in both runs, whether it `changed`, and whether that is `excused`."""
    both = old.merge(new, on="id", how="outer", suffixes=("_old", "_new")).set_index("id")
    allowed = allowance(both)
    moved = (both.measured_new - both.measured_old).abs() > allowed
    lost = both.measured_new.isna() != both.measured_old.isna()
    verdicts = both[["verdict_old", "verdict_new"]]
    absent = (verdicts == "not_run").any(axis=1) & both.index.isin(_declared("optional"))
    fragile = both.index.isin(
        [*_declared("timed"), *_RETRAINED, *_borderline(old), *_borderline(new)]
    )
    flip = verdicts.isin(DECIDED).all(axis=1) & fragile & ~moved & ~lost
    return both[[*verdicts, "measured_old", "measured_new"]].assign(
        allowed=allowed,
        changed=moved | lost | (both.verdict_old != both.verdict_new),
        excused=absent | flip,
    )


def changes(
    old: pd.DataFrame, new: pd.DataFrame, *, excused: bool = False, lost: Sequence[str] = ()
) -> pd.DataFrame:
    """The claims whose verdict changed or whose value moved too far; empty if all is well.

    With `excused`, the changes that fail no check instead: a flip of a verdict that is borderline,
    about time or about a chaotic training, and a claim whose optional data one run lacks. A claim
    that was `lost` to a failed job is never excused.
    """
    both = _compared(old, new)
    both["excused"] &= ~both.index.isin(lost)
    return both[both.pop("changed") & (both.pop("excused") == excused)].reset_index()


def _borderline(claims: pd.DataFrame) -> list[str]:
    bounds = all_claims()[["accept_low", "accept_high"]]
    rows = claims[["id", "measured", "ci_low", "ci_high"]].join(bounds, on="id").itertuples()
    return [r.id for r in rows if is_borderline(r, Estimate(r.measured, r.ci_low, r.ci_high))]


def _declared(option: str) -> list[str]:
    return [entry.id for entry in catalog.claims() if entry.options.get(option)]

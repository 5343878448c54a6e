"""Comparing a run's verdicts with those of the last accepted run."""

import numpy as np
import pandas as pd

from spikedyn.kit import published_claims
from spikedyn.pipeline import catalog

COLUMNS = ["id", "measured", "ci_low", "ci_high", "n", "backend", "verdict"]
_DECIDED = ("reproduced", "differs", "confirmed", "refuted")
_STANDARD_ERRORS = 4  # so that about one run in 200 has a false alarm among 80 claims
_SHARE_OF_INTERVAL = 0.1
_SHARE_OF_VALUE = 0.05


def allowance(both: pd.DataFrame) -> pd.Series:
    """How far each value may move: by its sampling error, and by another processor's rounding.

    Chaotic networks magnify rounding into a fresh sample, so where no error was estimated, a value
    may move by a tenth of its acceptance interval or, if that is open, by 5%.
    """
    published = published_claims().reindex(both.index)
    errors = [
        (both[f"ci_high_{run}"] - both[f"ci_low_{run}"]) / (2 * 1.96) for run in ("old", "new")
    ]
    sampling = _STANDARD_ERRORS * np.hypot(*errors)
    width = _SHARE_OF_INTERVAL * (published.accept_high - published.accept_low)
    fallback = width.fillna(_SHARE_OF_VALUE * both.measured_old.abs())
    timed = both.index.isin(_declared("timed"))
    return sampling.where(sampling > 1e-9 * both.measured_old.abs(), fallback).mask(timed, np.inf)


def changes(old: pd.DataFrame, new: pd.DataFrame) -> pd.DataFrame:
    """The claims whose verdict changed or whose value moved too far; empty if all is well."""
    both = old.merge(new, on="id", how="outer", suffixes=("_old", "_new")).set_index("id")
    allowed = allowance(both)
    moved = (both.measured_new - both.measured_old).abs() > allowed
    lost = both.measured_new.isna() != both.measured_old.isna()
    columns = ["verdict_old", "verdict_new", "measured_old", "measured_new"]
    failed = moved | lost | (both.verdict_old != both.verdict_new)
    absent = (both.verdict_old == "not_run") | (both.verdict_new == "not_run")
    failed &= ~(absent & both.index.isin(_declared("optional")))
    return both[columns].assign(allowed=allowed)[failed].reset_index()


def updated(rows: pd.DataFrame, newer: pd.DataFrame) -> pd.DataFrame:
    """Claims or findings, each replaced by its row in `newer` if that decides it."""
    key, outcome = ("id", "verdict") if "verdict" in rows else ("number", "status")
    decided = {row[key]: row for row in newer.to_dict("records") if row[outcome] in _DECIDED}
    records = [decided.get(row[key], row) for row in rows.to_dict("records")]
    return pd.DataFrame(records, columns=rows.columns)


def _declared(option: str) -> list[str]:
    return [entry.id for entry in catalog.claims() if entry.options.get(option)]

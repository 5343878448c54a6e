"""The verdict on one measurement."""

from typing import Any

import numpy as np

from spikedyn.kit import Estimate, Measurement, Results
from spikedyn.pipeline.plan.backends import STAND_INS


def judge(published: Any, measured: Measurement, results: Results) -> tuple[str, str]:
    """The verdict and its note, given a row of claims.csv and the results that were read."""
    verdict, reason = _verdict(published, measured, results)
    return verdict, "; ".join(filter(None, [reason, measured.note]))


def _verdict(published: Any, measured: Measurement, results: Results) -> tuple[str, str]:
    if measured.estimate is None:
        return "not_run", ""
    if published.needs == "unpublished":
        return "not_comparable", "the source has no such number"
    stand_ins = "; ".join(STAND_INS[name] for name in results.backends if name in STAND_INS)
    if published.needs not in ("standard", "full") and published.needs not in results.backends:
        return "not_comparable", f"needs a {published.needs.title()} board; {stand_ins}".rstrip(
            "; "
        )
    if measured.stand_in:
        return "not_comparable", measured.stand_in
    if shortfall := results.shortfall(published.needs):
        return "not_comparable", shortfall
    if not is_accepted(published, measured.estimate.value):
        return "differs", measured.cause or "cause not established"
    return "reproduced", stand_ins


def is_accepted(published: Any, value: float) -> bool:
    """Whether a value lies in a claim's interval. An empty bound is NaN, which none violates."""
    return not (np.isnan(value) or value < published.accept_low or value > published.accept_high)


def is_borderline(published: Any, estimate: Estimate) -> bool:
    """Whether the 95% interval lies on both sides of a bound."""
    low, high = estimate.low, estimate.high
    return bool(low < published.accept_low <= high or low <= published.accept_high < high)

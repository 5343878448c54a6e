"""The verdict on one measurement."""

from typing import Any

import numpy as np

from spikedyn.kit import Estimate, Measurement, Results
from spikedyn.pipeline.plan.backends import STAND_INS

UNEXPLAINED = "The cause is not established."


def judge(published: Any, measured: Measurement, results: Results) -> tuple[str, str]:
    """The verdict and its note, given a row of claims.csv and the results that were read."""
    verdict, reason = _verdict(published, measured, results)
    stand_ins = [f"It ran on the {STAND_INS[b]}." for b in results.backends if b in STAND_INS]
    parts = [reason, *(stand_ins if measured.estimate else ()), measured.note]
    return verdict, " ".join(map(_sentence, filter(None, parts)))


def _verdict(published: Any, measured: Measurement, results: Results) -> tuple[str, str]:
    if measured.estimate is None:
        return "not_run", ""
    if published.needs == "unpublished":
        return "not_comparable", "The source has no such number."
    if published.needs not in ("standard", "full", *results.backends):
        return "not_comparable", f"It needs a {published.needs.title()} board."
    if reason := measured.stand_in or results.shortfall(published.needs):
        return "not_comparable", reason
    if not is_accepted(published, measured.estimate.value):
        return "differs", explanation(measured.cause, measured.ruled_out)
    return "reproduced", ""


def explanation(cause: str, ruled_out: str) -> str:
    """Why a claim differs, and what was found not to be the reason."""
    return " ".join(map(_sentence, filter(None, [cause or UNEXPLAINED, ruled_out])))


def _sentence(text: str) -> str:
    """End with a full stop. The first word keeps its case, since it may be a path."""
    return text if text.endswith((".", "!", "?")) else f"{text}."


def is_accepted(published: Any, value: float) -> bool:
    """Whether a value lies in a claim's interval. An empty bound is NaN, which none violates."""
    return not (np.isnan(value) or value < published.accept_low or value > published.accept_high)


def is_borderline(published: Any, estimate: Estimate) -> bool:
    """Whether the 95% interval lies on both sides of a bound."""
    low, high = estimate.low, estimate.high
    return bool(low < published.accept_low <= high or low <= published.accept_high < high)

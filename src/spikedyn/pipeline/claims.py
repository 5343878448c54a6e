"""Measurements of published results, and the verdict on each."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from spikedyn.pipeline.backends import STAND_INS
from spikedyn.pipeline.results import Results
from spikedyn.pipeline.stats import Estimate


@dataclass(frozen=True)
class Measurement:
    """What a claim's function returns.

    Attributes
    ----------
    estimate
        None if nothing was measured; `note` then says what is missing.
    note
        Shown with any verdict.
    cause
        Why the value lies outside the interval, once that is known. Shown only with ``differs``.
    stand_in
        If not empty, why the measurement is not of the thing that was published.
    """

    estimate: Estimate | None
    note: str = ""
    cause: str = ""
    stand_in: str = ""


Measure = Callable[[Results], Measurement | Estimate]


def claim(
    *, uses: Sequence[str] = (), timed: bool = False, optional: bool = False
) -> Callable[[Measure], Measure]:
    """Mark a function as measuring the row of claims.csv that has its name.

    Parameters
    ----------
    uses
        As for `spikedyn.pipeline.figures.figure`.
    timed
        Its value depends on the processor's speed, so the nightly check compares only its verdict.
    optional
        It needs data that the user fetches, so the nightly check allows it to be ``not_run``.
    """
    return lambda measure: measure


@dataclass(frozen=True)
class Finding:
    """Whether our runs bear a statement out, or None if they cannot say, and the numbers."""

    holds: bool | None
    evidence: str


Examine = Callable[[Results], Finding]


def finding(
    *, number: int, needs: str = "standard", uses: Sequence[str] = ()
) -> Callable[[Examine], Examine]:
    """Mark a function as testing its docstring: something that the sources omit or get wrong.

    On a smaller run than the scale that it `needs`, the finding stays open.
    """
    return lambda examine: examine


def judge(published: Any, measured: Measurement, results: Results) -> tuple[str, str]:
    """The verdict and its note, given a row of claims.csv and the results that were read."""
    verdict, reason = _verdict(published, measured, results)
    return verdict, "; ".join(filter(None, [reason, measured.note]))


def _verdict(published: Any, measured: Measurement, results: Results) -> tuple[str, str]:
    if measured.estimate is None:
        return "not_run", ""
    stand_ins = "; ".join(STAND_INS[name] for name in results.backends if name in STAND_INS)
    if published.needs not in ("standard", "full") and published.needs not in results.backends:
        return "not_comparable", f"needs a {published.needs.title()} board; {stand_ins}".rstrip(
            "; "
        )
    if measured.stand_in:
        return "not_comparable", measured.stand_in
    if shortfall := results.shortfall(published.needs):
        return "not_comparable", shortfall
    value = measured.estimate.value
    # An empty bound is NaN, which no value violates.
    if np.isnan(value) or value < published.accept_low or value > published.accept_high:
        return "differs", measured.cause or "no cause has been established"
    return "reproduced", stand_ins

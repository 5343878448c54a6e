"""Measurements of published results, and tests of the findings."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from spikedyn.kit.estimates import Estimate
from spikedyn.kit.results import Results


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
        As for `spikedyn.kit.figures.figure`.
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


def tuned(
    results: Results, table: str, estimate: Estimate, note: str = "", cause: str = ""
) -> Measurement:
    """A measurement from `table`. It is not comparable if a reduced search chose the values."""
    source = f"{results.params(table).hyperparameters} hyperparameters"
    reduced = ", ".join(d for d in results.departures("full") if ".search." in d)
    return Measurement(
        estimate,
        note="; ".join(filter(None, [source, note])),
        cause=cause,
        stand_in=reduced and f"tuned by a reduced or altered search: {reduced}",
    )

"""Measurements of published results, and tests of the findings."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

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
        A sentence at most, shown with any verdict.
    cause
        Why the value lies outside the interval, shown only with ``differs``. Give one only where
        a test of this run's data bears it out, so that a fault of ours is not explained away.
    stand_in
        If not empty, why the measurement is not of the thing that was published.
    evidence
        The numbers behind the value or the cause, and its range over choices that are left open.
    ruled_out
        The causes that this run tested and ruled out, with numbers. It is shown with ``differs``.
    trivial
        The same statistic for methods that lack the mechanism, as ``{"a shift register": 0.076}``.
        If one of them meets the claim too, the scorecard does not count the claim as support.
    condition
        A clause for the scorecard, given only if this run shows that the verdict goes the other
        way under a choice that the source leaves open. The statement then holds in part at best.
    context
        A clause that the scorecard prints beside the value, and that changes no answer.
    """

    estimate: Estimate | None
    note: str = ""
    cause: str = ""
    stand_in: str = ""
    evidence: str = ""
    ruled_out: str = ""
    trivial: Mapping[str, float] = field(default_factory=dict)
    condition: str = ""
    context: str = ""


Measure = Callable[[Results], Measurement | Estimate]


def claim(
    *,
    uses: Sequence[str] = (),
    timed: bool = False,
    optional: bool = False,
    control: str = "",
    weak: str = "",
    arithmetic: str = "",
) -> Callable[[Measure], Measure]:
    """Mark a function as measuring the row of claims.csv that has its name.

    Parameters
    ----------
    uses
        As for `spikedyn.kit.figures.figure`.
    timed
        Its value depends on the processor's speed, so the nightly check only reports on it.
    optional
        It needs data that the user fetches, so the nightly check allows it to be ``not_run``.
    control
        The function in the experiment's ``controls`` under which the value must leave its interval.
    weak
        Why no control can make it do so, if none can.
    arithmetic
        Why it needs no control, if it is a count or a closed form that no mechanism produces.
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
    results: Results,
    table: str,
    estimate: Estimate,
    note: str = "",
    cause: str = "",
    evidence: str = "",
    **fields: Any,
) -> Measurement:
    """A measurement from `table`. It is not comparable if a reduced search chose the values.

    `fields` are the other fields of `Measurement`.
    """
    searched = results.params(table).hyperparameters == "searched"
    source = f"It uses {'our searched' if searched else 'the published'} hyperparameters."
    reduced = any(".search." in departure for departure in results.departures("full"))
    return Measurement(
        estimate,
        note=f"{source} {note}".strip(),
        cause=cause,
        evidence=evidence,
        stand_in="A reduced or altered search chose the hyperparameters." if reduced else "",
        **fields,
    )

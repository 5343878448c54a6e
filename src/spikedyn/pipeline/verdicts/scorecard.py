"""Whether each statement of the sources holds, computed from its claims and findings."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from string import Formatter
from typing import Any, Self

import pandas as pd

from spikedyn.pipeline import catalog
from spikedyn.pipeline.plan.backends import STAND_INS
from spikedyn.pipeline.verdicts import equal_terms, record
from spikedyn.pipeline.verdicts.statements import Statement, corrections, statements, turned
from spikedyn.pipeline.verdicts.tables import all_claims

COLUMNS = ["id", "source", "statement", "section", "answer", "reason", "claims", "brief"]
COLUMNS += ["equal_terms", "equal_terms_brief", "equal_terms_reason", "clauses"]
RULE = (
    "Each statement has a few claims that test it. A test supports the statement if it is "
    "reproduced, unless a trivial method meets it too. A test that differs counts against the "
    "statement, and so does a correction that undermines it. Support is limited if it depends on "
    "the root seed or on a choice that the source leaves open, if it comes from a stand-in for a "
    "chip, or if it is a timing of our own code. A statement holds if every test gives unlimited "
    "support and nothing counts against it. With any other support, it holds in part. With no "
    "support, it does not hold if something counts against it, and is otherwise untested. "
    + equal_terms.RULE
)
_RECORDED = {
    "full": "this row uses the recorded run at the full scale",
    "standard": "this row uses the recorded run for data that was not downloaded here",
}


@dataclass(frozen=True)
class Evidence:
    """The claims and findings of a run, completed from the accepted runs.

    `by_seed` has the recorded verdicts under each root seed, and `unsteady` names the claims whose
    verdict depends on it. `scores` and `recorded_scores` are those of ``fair_comparison``.
    """

    claims: pd.DataFrame
    findings: pd.DataFrame
    by_seed: pd.DataFrame
    unsteady: list[str]
    scores: pd.DataFrame = field(default_factory=pd.DataFrame)
    recorded_scores: pd.DataFrame = field(default_factory=pd.DataFrame)

    @classmethod
    def of_run(
        cls,
        claims: pd.DataFrame,
        findings: pd.DataFrame,
        tables: record.Tables,
        scores: pd.DataFrame | None = None,
    ) -> Self:
        """`tables` are the baseline's, as `record.for_scale` gives them."""
        return cls(
            record.completed_claims(claims, tables),
            record.completed_findings(findings, tables),
            tables["claims_by_seed"],
            record.seed_dependent(tables["claims_by_seed"]),
            pd.DataFrame() if scores is None else scores,
            tables.get(record.CONTEST, pd.DataFrame()),
        )


def scorecard(evidence: Evidence) -> pd.DataFrame:
    """A row for each statement. `reason` joins the `clauses`, and `brief` has the main one."""
    described = evidence.claims.join(all_claims()["label"], on="id")
    claims = {row.id: row for row in described.itertuples()}
    rows = [_row(statement, claims, evidence) for statement in statements()]
    return pd.DataFrame(rows, columns=COLUMNS)


def _row(statement: Statement, claims: Mapping[str, Any], evidence: Evidence) -> dict[str, Any]:
    tests = [claims[name] for name in statement.tests]
    decided = [test for test in tests if test.verdict in record.DECIDED]
    found = {row.number: row for row in evidence.findings.itertuples() if row.status == "confirmed"}
    undermining = [
        c for c in corrections() if c.of == statement.id and c.against and c.number in found
    ]
    support = [test for test in decided if _supports(test, evidence)]
    against = [c.against for c in undermining]
    against += [_differs(t) for t in decided if t.verdict == "differs" and t not in support]
    stand_ins = [
        f"this ran on the {STAND_INS[b]}"
        for test in decided
        for b in test.backend.split("+")
        if b in STAND_INS
    ]
    limits = [*_trivial(decided), *stand_ins, *_limits(decided, evidence), *_undecided(tests)]

    if support:
        answer = "holds_in_part" if against or limits else "holds"
    else:
        answer = "does_not_hold" if against else "untested"

    result = _result(statement, claims) if decided else ""
    if not (decided or against):
        limits = [statement.untested or "this run is too small or incomplete to test it"]
    related = [claims[name] for name in statement.related]
    remarks = [*(test.context for test in decided), *_remarks(related)]
    used = {row.recorded for row in (*tests, *(found[c.number] for c in undermining))}
    remarks += [clause for scale, clause in _RECORDED.items() if scale in used]
    # A claim's condition may have several clauses, and share one with another claim's.
    parts = filter(None, [result, *against, *limits, *remarks])
    clauses = [*dict.fromkeys(clause for part in parts for clause in part.split("; "))]
    return vars(statement) | {
        "answer": answer,
        "reason": _sentence(clauses),
        "clauses": clauses,
        "claims": statement.claims,
        "brief": _sentence([*dict.fromkeys([*stand_ins, (against or limits or clauses)[0]])]),
        **equal_terms.line(statement, evidence.scores, evidence.recorded_scores),
    }


def _supports(test: Any, evidence: Evidence) -> bool:
    """A claim that is reproduced under some root seeds gives limited support under all of them."""
    return (
        test.verdict == "reproduced" or test.id in evidence.unsteady
    ) and not test.trivial_inside


def _result(statement: Statement, claims: Mapping[str, Any]) -> str:
    """The statement's template with its values, unless one of them is not of a comparable run."""
    quoted = [claims[name] for _, name, _, _ in Formatter().parse(statement.result) if name]
    if any(claim.verdict not in record.DECIDED for claim in quoted):
        return ""
    return statement.result.format(**{claim.id: _value(claim.measured) for claim in quoted})


def _differs(test: Any) -> str:
    published = "" if pd.isna(test.published) else f", against a published {test.published:g}"
    bounds = f"{test.accept_low:g} to {test.accept_high:g}"
    if pd.isna(test.accept_high - test.accept_low):
        low, high = test.accept_low, test.accept_high
        bounds = f"at most {high:g}" if pd.isna(low) else f"at least {low:g}"
    return f"{_name(test)} is {_value(test.measured)}{published or f', where we accept {bounds}'}"


def _trivial(claims: Iterable[Any]) -> Iterator[str]:
    if met := [claim for claim in claims if claim.trivial_inside]:
        tests = "one test proves" if len(met) == 1 else "several tests prove"
        yield (
            f"{tests} little, because a trivial method passes too, as in {_name(met[0])} "
            f"({met[0].trivial})"
        )


def _limits(tests: list[Any], evidence: Evidence) -> Iterator[str]:
    """A clause for each reason that the tests' support is limited."""
    timed = {entry.id for entry in catalog.claims() if entry.options.get("timed")}
    for test in tests:
        if test.id in timed:
            yield "these are timings of our own tuned code, which say little about the methods"
        if test.condition:
            yield test.condition
        if _turned_by_choice(test):
            yield f"{_name(test)} matched only after a choice that we made on seeing it differ"
        if test.id in evidence.unsteady:
            verdicts = evidence.by_seed.verdict[evidence.by_seed.id == test.id]
            share = f"{(verdicts == 'reproduced').sum()} of {len(verdicts)}"
            yield f"{_name(test)} is reproduced under only {share} root seeds"


def _undecided(tests: list[Any]) -> Iterator[str]:
    if undecided := [test for test in tests if test.verdict not in record.DECIDED]:
        others = f" or {len(undecided) - 1} more" if len(undecided) > 1 else ""
        yield f"this run cannot judge {_name(undecided[0])}{others}"


def _remarks(related: list[Any]) -> Iterator[str]:
    """What a reader should know of the claims that do not decide the answer."""
    decided = [claim for claim in related if claim.verdict in record.DECIDED]
    yield from _trivial(decided)
    if differing := sum(claim.verdict == "differs" for claim in decided):
        yield f"of the related numbers, {differing} {'differs' if differing == 1 else 'differ'}"
    if chosen := sum(map(_turned_by_choice, decided)):
        yield f"of the related numbers, {chosen} matched only after a later change of ours"


def _turned_by_choice(claim: Any) -> bool:
    return claim.verdict == "reproduced" and turned().our_choice.get(claim.id, False)


def _name(claim: Any) -> str:
    return f"the {claim.label[0].lower()}{claim.label[1:]}"


def _value(value: float) -> str:
    """Three significant digits, or four just below a perfect 1."""
    return f"{value:.4g}" if 0.95 < value < 1 else f"{value:.3g}"


def _sentence(clauses: list[str]) -> str:
    text = "; ".join(clauses)
    return f"{text[0].upper()}{text[1:]}."

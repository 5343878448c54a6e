"""Claims as the report and the docs show them: counted, in words, and placed on a chart."""

import re
from typing import Any

import numpy as np
import pandas as pd

from spikedyn.pipeline.report.presentation import number, title
from spikedyn.pipeline.verdicts.controls import tally
from spikedyn.pipeline.verdicts.scorecard import Evidence
from spikedyn.pipeline.verdicts.statements import SOURCES, turned
from spikedyn.pipeline.verdicts.tables import all_claims

VERDICTS = ("reproduced", "differs", "not_comparable", "not_run")
_MARGIN = 0.75  # of the accepted interval's width, shown on each side of it


def overview(
    claims: pd.DataFrame, controls: pd.DataFrame | None, evidence: Evidence
) -> dict[str, Any]:
    """What both templates say of a run's claims, and of their controls if those were run.

    Each claim's `record` is its row of an accepted run, if that decides what this run cannot.
    """
    outcomes = {} if controls is None else {row.id: row for row in controls.itertuples()}
    recorded = {row["id"]: row for row in claim_rows(evidence.claims.query("recorded != ''"))}
    rows = [
        row
        | {"record": recorded.get(row["id"]), "seeds": _seeds(row["id"], evidence)}
        | {"control": _control(outcomes.get(row["id"]))}
        for row in claim_rows(claims)
    ]
    reproduced = claims.id[claims.verdict == "reproduced"]
    parts = {} if controls is None else _by_source(claims)
    return {
        "claims": rows,
        "verdicts": VERDICTS,
        "counts": counts(claims),
        "counts_with_record": counts(evidence.claims),
        "tallies": {source: tally(part, controls) for source, part in parts.items()},
        "weak": [name for name in reproduced if name in outcomes and outcomes[name].weak],
        "root_seeds": _root_seeds(evidence.by_seed),
    }


def _root_seeds(by_seed: pd.DataFrame) -> list[dict[str, Any]]:
    """Each recorded seed's verdicts, and the reproduced claims whose control does not count."""
    if by_seed.empty:
        return []
    labels, found = all_claims().label, []
    for seed, rows in by_seed.groupby("seed"):
        reproduced = rows[rows.verdict == "reproduced"].set_index("id")
        counts = reproduced.reindex(columns=["control_counts"]).control_counts.dropna().astype(bool)
        found.append(
            {"seed": seed, "reproduced": len(reproduced), "differs": len(rows) - len(reproduced)}
            | {"counted": counts.sum(), "needed": len(counts)}
            | {"weak": [*labels[counts.index[~counts]]]}
        )
    return found


def _by_source(claims: pd.DataFrame) -> dict[str, pd.DataFrame]:
    source = claims.id.map(all_claims().source)
    titles = SOURCES | {"": "Your experiments"}
    return {name: claims[source == key] for key, name in titles.items() if any(source == key)}


def counts(claims: pd.DataFrame) -> dict[str, dict[str, int]]:
    """How many claims of each source have each verdict."""
    return {
        source: {verdict: int((rows.verdict == verdict).sum()) for verdict in VERDICTS}
        for source, rows in _by_source(claims).items()
    }


def claim_rows(claims: pd.DataFrame) -> list[dict[str, Any]]:
    """The claims as text, each with what it measures, its unit, its figure and its statement."""
    about = all_claims()[["label", "unit", "figure", "statistic", "source", "statement"]]
    return [
        row._asdict()
        | {
            "published": number(row.published),
            "measured": number(row.measured),
            "spread": ""
            if pd.isna(row.ci_low)
            else f"{number(row.ci_low)} to {number(row.ci_high)}",
            "accepted": _accepted(row),
            "evidence": _beyond(row.evidence, row.note),
            "figure_title": title(row.figure),
            "after": row.fixed == "after",
            "turned": _turned(row.id),
            "chart": chart(row),
        }
        for row in claims.join(about, on="id").itertuples()
    ]


def _beyond(text: str, said: str) -> str:
    """The sentences of `text` that have not been `said` already."""
    return " ".join(part for part in re.split(r"(?<=\.) (?=[A-Z])", text) if part not in said)


def _accepted(claim: Any) -> str:
    low, high = number(claim.accept_low), number(claim.accept_high)
    if pd.isna(claim.accept_low):
        return f"≤ {high}"
    if pd.isna(claim.accept_high):
        return f"≥ {low}"
    return low if low == high else f"{low} to {high}"


def _turned(claim: str) -> str:
    if claim not in turned().index:
        return ""
    earlier = turned().loc[claim]
    was = "differed" if earlier.earlier_verdict == "differs" else "was reproduced"
    return f"It once {was}, at {number(earlier.earlier_value)}. {earlier.change}"


def _seeds(claim: str, evidence: Evidence) -> str:
    if claim not in evidence.unsteady:
        return ""
    rows = evidence.by_seed[evidence.by_seed.id == claim].itertuples()
    listed = "; ".join(f"seed {r.seed} gives {number(r.measured)} ({r.verdict})" for r in rows)
    return f"The verdict depends on the root seed: {listed}."


def _control(outcome: Any) -> str:
    if outcome is None:
        return ""
    if outcome.arithmetic:
        return f"This is arithmetic, and needs no control: {outcome.arithmetic.rstrip('.')}."
    sentences = [outcome.broken]
    if not np.isnan(outcome.measured):
        broken, twin = number(outcome.measured), number(outcome.twin_measured)
        sentences.append(f"The value is then {broken}, and {twin} in the intact twin.")
    if outcome.weak:
        sentences.append(f"No control counts: {outcome.weak.rstrip('.')}.")
    return " ".join(filter(None, sentences))


def chart(claim: Any) -> dict[str, float]:
    """Where each of a claim's numbers lies, from 0 to 100, with its interval in the middle."""
    low, high = claim.accept_low, claim.accept_high
    bound = high if np.isnan(low) else low
    if np.isnan(high - low):  # open on one side, so the values set the scale
        reach = np.nan_to_num([claim.published - bound, claim.measured - bound], posinf=0, neginf=0)
        width = max(abs(reach).max(), abs(bound) / 10) or 1
        start = bound - width if np.isnan(low) else bound
    else:
        width = high - low or abs(bound) / 10 or 1
        start = (low + high - width) / 2
    names = ("accept_low", "accept_high", "published", "measured", "ci_low", "ci_high")
    values = {name: getattr(claim, name) for name in names}
    shares = {k: ((v - start) / width + _MARGIN) / (1 + 2 * _MARGIN) for k, v in values.items()}
    places = {
        k: round(100 * float(np.clip(v, 0, 1)), 1) for k, v in shares.items() if not np.isnan(v)
    }
    return {"accept_low": 0, "accept_high": 100} | places

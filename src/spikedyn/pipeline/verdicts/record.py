"""The accepted runs in ``data/baseline``, which decide what a quicker run cannot."""

from pathlib import Path

import pandas as pd

from spikedyn.pipeline.verdicts.judgement import UNEXPLAINED, explanation
from spikedyn.utils.paths import BASELINE

DECIDED = ("reproduced", "differs", "confirmed", "refuted")
"""The verdicts of claims, and the statuses of findings, that settle something."""
_TEXT = ("note", "evidence", "cause", "ruled_out", "trivial", "condition", "context", "departures")
_EXPLAINING = ("cause", "ruled_out", "trivial", "trivial_inside", "condition", "context")


def read(name: str, folder: Path = BASELINE) -> pd.DataFrame:
    """One of the baseline's tables, such as ``claims_full``. It has no rows if it is absent."""
    path = folder / f"{name}.csv"
    rows = pd.read_csv(path) if path.exists() else pd.DataFrame()
    return rows.assign(**{c: rows[c].astype(object).fillna("") for c in _TEXT if c in rows})


def updated(rows: pd.DataFrame, newer: pd.DataFrame) -> pd.DataFrame:
    """Claims or findings, each replaced by its row in `newer` if that decides it."""
    key, outcome = ("id", "verdict") if "verdict" in rows else ("number", "status")
    decided = {row[key]: row for row in newer.to_dict("records") if row[outcome] in DECIDED}
    records = [decided.get(row[key], row) for row in rows.to_dict("records")]
    return pd.DataFrame(records, columns=rows.columns)


def claims_with_full(claims: pd.DataFrame, full: pd.DataFrame) -> pd.DataFrame:
    """The claims, with each undecided one replaced by its row in `full`, and marked `recorded`.

    Causes and trivial baselines are measured at ``standard``, so a recorded row that lacks them
    takes them from the present run.
    """
    known = {row["id"]: row for row in full.to_dict("records") if row["verdict"] in DECIDED}
    rows = []
    for row in claims.to_dict("records"):
        recorded = row["verdict"] not in DECIDED and row["id"] in known
        if recorded:
            old = known[row["id"]]
            row |= old | {"departures": ""} | {c: old.get(c) or row[c] for c in _EXPLAINING}
            cause = explanation(row["cause"], row["ruled_out"])
            if not (old.get("cause") or old.get("ruled_out")):
                row["note"] = row["note"].replace(UNEXPLAINED, cause)
        rows.append(row | {"recorded": recorded})
    return pd.DataFrame(rows)


def findings_with_full(findings: pd.DataFrame, full: pd.DataFrame) -> pd.DataFrame:
    """The findings, with each open one replaced by its row in `full`, and marked `recorded`."""
    merged = updated(updated(findings, full), findings)
    return merged.assign(statement=findings.statement, recorded=merged.status != findings.status)


def seed_dependent(by_seed: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The rows of each claim that is reproduced under one root seed and differs under another."""
    if by_seed.empty:
        return {}
    decided = by_seed[by_seed.verdict.isin(DECIDED)]
    return {str(id): rows for id, rows in decided.groupby("id") if rows.verdict.nunique() > 1}

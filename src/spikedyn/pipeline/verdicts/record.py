"""The accepted runs in ``data/baseline``, which decide what a quicker run cannot."""

from collections.abc import Mapping

import pandas as pd

from spikedyn.pipeline import catalog
from spikedyn.pipeline.verdicts.judgement import UNEXPLAINED, explanation
from spikedyn.utils.paths import BASELINE

Tables = Mapping[str, pd.DataFrame]

CONTEST = "fair_comparison"
"""The experiment that is outside the default target, and the table that records its scores."""
DECIDED = ("reproduced", "differs", "confirmed", "refuted")
"""The verdicts of claims, and the statuses of findings, that settle something."""
_EXPLAINING = ("cause", "ruled_out", "trivial", "trivial_inside", "condition", "context")
_BLANKS = dict.fromkeys(("backend", "note", "evidence", "departures", *_EXPLAINING), "") | {
    "trivial_inside": False
}


def read(name: str) -> pd.DataFrame:
    """One of the baseline's tables, such as ``claims_full``. It has no rows if it is absent."""
    path = BASELINE / f"{name}.csv"
    return _filled(pd.read_csv(path)) if path.exists() else pd.DataFrame()


def _filled(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows with empty text, and not NaN, where they say nothing."""
    return rows.assign(
        **{c: rows[c].astype(object).fillna(v) for c, v in _BLANKS.items() if c in rows}
    )


def for_scale(scale: str) -> Tables:
    """The tables that a run draws on. A run at ``smoke`` tests nothing, so it gets no rows."""
    names = ("claims", "findings", "claims_full", "findings_full", "claims_by_seed", CONTEST)
    return {name: pd.DataFrame() if scale == "smoke" else read(name) for name in names}


def _decided(rows: pd.DataFrame) -> dict[object, dict]:
    key, outcome = ("id", "verdict") if "verdict" in rows else ("number", "status")
    return {row[key]: row for row in _filled(rows).to_dict("records") if row[outcome] in DECIDED}


def updated(rows: pd.DataFrame, newer: pd.DataFrame) -> pd.DataFrame:
    """Claims or findings, each replaced by its row in `newer` if that decides it."""
    decided, key = _decided(newer), "id" if "verdict" in rows else "number"
    records = [decided.get(row[key], row) for row in rows.to_dict("records")]
    return pd.DataFrame(records, columns=rows.columns)


def completed_claims(claims: pd.DataFrame, tables: Tables) -> pd.DataFrame:
    """The claims, with recorded rows for those that need ``full``, or data that the run lacks.

    `recorded` names the scale of the record that a row is from, and is empty for the run's own.
    Causes and trivial baselines are measured at ``standard``, so a row of ``full`` that lacks
    them takes them from there.
    """
    optional = {entry.id for entry in catalog.claims() if entry.options.get("optional")}
    standard = {row["id"]: row for row in tables["claims"].to_dict("records")}
    full = _decided(tables["claims_full"])
    rows = []
    for own in claims.to_dict("records"):
        row, at_standard = own | {"recorded": ""}, standard.get(own["id"], {})
        if own["verdict"] not in DECIDED and own["id"] in full:
            old = full[own["id"]]
            row |= old | {"recorded": "full", "departures": ""}
            row |= {c: old.get(c) or own[c] or at_standard.get(c, own[c]) for c in _EXPLAINING}
            if not (old.get("cause") or old.get("ruled_out")):
                cause = explanation(row["cause"], row["ruled_out"])
                row["note"] = row["note"].replace(UNEXPLAINED, cause)
        elif own["verdict"] == "not_run" and own["id"] in optional and at_standard:
            row |= at_standard | {"recorded": "standard"}
        rows.append(row)
    return pd.DataFrame(rows)


def completed_findings(findings: pd.DataFrame, tables: Tables) -> pd.DataFrame:
    """The findings, with a recorded row for each that is open. `recorded` is as for claims."""
    records = {"standard": _decided(tables["findings"]), "full": _decided(tables["findings_full"])}
    rows = []
    for own in findings.to_dict("records"):
        row = own | {"recorded": ""}
        for scale, decided in records.items():
            if own["status"] == "open" and (old := decided.get(own["number"])):
                row |= {"status": old["status"], "evidence": old["evidence"], "recorded": scale}
        rows.append(row)
    return pd.DataFrame(rows, columns=[*findings, "recorded"])


def seed_dependent(by_seed: pd.DataFrame) -> list[str]:
    """The claims that are reproduced under one root seed, and differ under another."""
    if by_seed.empty:
        return []
    return list(by_seed.groupby("id").verdict.nunique().loc[lambda kinds: kinds > 1].index)

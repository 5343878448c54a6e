"""The tables of verdicts and findings, from whatever results are given."""

import inspect
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from spikedyn.kit import (
    Estimate,
    Finding,
    Measurement,
    MissingError,
    PipelineError,
    published_claims,
)
from spikedyn.pipeline import catalog
from spikedyn.pipeline.store.results import Results
from spikedyn.pipeline.verdicts.judgement import is_borderline, judge

Stored = Mapping[str, Sequence[str]]


def measure(claim: catalog.Entry, results: Results) -> Measurement:
    """What a claim's function finds; nothing, with the reason, if a table is missing."""
    try:
        measured = claim.load()(results)
    except MissingError as error:
        return Measurement(None, note=str(error))
    return Measurement(measured) if isinstance(measured, Estimate) else measured


def verdicts(tables: Stored) -> pd.DataFrame:
    """A row per published claim. `tables` is as for `Results`."""
    published, entries = published_claims(), {entry.id: entry for entry in catalog.claims()}
    if unknown := set(entries) - set(published.index):
        raise PipelineError(f"claims {sorted(unknown)} are not in data/published/claims.csv")
    rows = []
    for row in published.itertuples():
        entry = entries.get(row.Index)
        results = Results(entry.experiment if entry else "", tables)
        measured = (
            measure(entry, results)
            if entry
            else Measurement(None, note=f"no experiment measures {row.figure}")
        )
        found = measured.estimate or Estimate(np.nan, n=0)
        value, low, high, n = found
        verdict, note = judge(row, measured, results)
        rows.append(
            {
                "id": row.Index,
                "published": row.published,
                "accept_low": row.accept_low,
                "accept_high": row.accept_high,
                "measured": float(value),
                "ci_low": float(low),
                "ci_high": float(high),
                "n": int(n),
                "backend": "+".join(results.backends),
                "verdict": verdict,
                "note": note,
                "fixed": row.fixed,
                "borderline": is_borderline(row, found),
                "evidence": measured.evidence,
            }
        )
    return pd.DataFrame(rows)


def findings(tables: Stored) -> pd.DataFrame:
    """A row per finding: ``confirmed``, ``refuted``, or ``open`` if these runs cannot say."""
    rows = []
    for entry in catalog.findings():
        examine, results = entry.load(), Results(entry.experiment, tables)
        try:
            found = examine(results)
        except MissingError as error:
            found = Finding(None, f"{error}.")
        if shortfall := results.shortfall(entry.options.get("needs", "standard")):
            found = Finding(None, f"{found.evidence} This is a {shortfall}.")
        status = "open" if found.holds is None else "confirmed" if found.holds else "refuted"
        statement = " ".join((inspect.getdoc(examine) or "").split())
        rows.append((entry.options["number"], statement, status, found.evidence))
    return pd.DataFrame(rows, columns=["number", "statement", "status", "evidence"])

"""The tables of verdicts and findings, from whatever results are given."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from spikedyn.kit import (
    Estimate,
    Finding,
    Measurement,
    MissingError,
    PipelineError,
)
from spikedyn.pipeline import catalog
from spikedyn.pipeline.store.results import Results
from spikedyn.pipeline.verdicts.judgement import is_accepted, is_borderline, judge
from spikedyn.pipeline.verdicts.statements import described

Stored = Mapping[str, Sequence[str]]
Loader = Callable[[catalog.Entry], Callable[[Results], Any]]


def all_claims() -> pd.DataFrame:
    """The published claims and those of the user's experiments, indexed by id.

    Each has the columns of claims.csv, and its `label`, `unit`, `source` and `statement`.
    """
    first, *others = catalog.claim_files()
    claims = pd.read_csv(first, index_col="id")
    for path in others:
        rows, needed = pd.read_csv(path), ["id", *claims]
        if not set(needed) <= set(rows):
            raise PipelineError(f"{path}: should have the columns {','.join(needed)}")
        claims = pd.concat([claims, rows[needed].set_index("id")])
        if repeated := list(claims.index[claims.index.duplicated()]):
            raise PipelineError(f"{path}: there is already a claim {repeated[0]}; rename it")
    return described(claims)


def measure(
    claim: catalog.Entry, results: Results, load: Loader = catalog.Entry.load
) -> Measurement:
    """What a claim's function finds; nothing, with the reason, if a table is missing."""
    try:
        measured = load(claim)(results)
    except MissingError as error:
        return Measurement(None, note=str(error))
    return Measurement(measured) if isinstance(measured, Estimate) else measured


def verdict_row(claim: Any, measured: Measurement, results: Results) -> dict[str, Any]:
    """A row of ``claims.parquet``, given one of `all_claims` and the results that were read."""
    found = measured.estimate or Estimate(np.nan, n=0)
    verdict, note = judge(claim, measured, results)
    return {
        "id": claim.Index,
        "published": claim.published,
        "accept_low": claim.accept_low,
        "accept_high": claim.accept_high,
        "measured": float(found.value),
        "ci_low": float(found.low),
        "ci_high": float(found.high),
        "n": int(found.n),
        "backend": "+".join(results.backends),
        "verdict": verdict,
        "note": note,
        "fixed": claim.fixed,
        "borderline": is_borderline(claim, found),
        "evidence": measured.evidence,
        "cause": measured.cause,
        "ruled_out": measured.ruled_out,
        "trivial": ", ".join(f"{name} has {value:.3g}" for name, value in measured.trivial.items()),
        "trivial_inside": any(is_accepted(claim, value) for value in measured.trivial.values()),
        "condition": measured.condition,
        "context": measured.context,
        "departures": ", ".join(results.departures("full")),
    }


def verdicts(tables: Stored, load: Loader = catalog.Entry.load) -> pd.DataFrame:
    """A row per published claim. `tables` is as for `Results`, and `load` gives the functions."""
    published, entries = all_claims(), {entry.id: entry for entry in catalog.claims()}
    if unknown := set(entries) - set(published.index):
        raise PipelineError(f"claims {sorted(unknown)} have no row in a claims.csv")
    rows = []
    for row in published.itertuples():
        entry = entries.get(row.Index)
        results = Results(entry.experiment if entry else "", tables)
        measured = (
            measure(entry, results, load)
            if entry
            else Measurement(None, note="No experiment measures it.")
        )
        rows.append(verdict_row(row, measured, results))
    return pd.DataFrame(rows)


def findings(tables: Stored, load: Loader = catalog.Entry.load) -> pd.DataFrame:
    """A row per finding: ``confirmed``, ``refuted``, or ``open`` if these runs cannot say."""
    rows = []
    for entry in catalog.findings():
        examine, results = load(entry), Results(entry.experiment, tables)
        try:
            found = examine(results)
        except MissingError as error:
            found = Finding(None, f"{error}.")
        if shortfall := results.shortfall(entry.options.get("needs", "standard")):
            found = Finding(None, f"{found.evidence} {shortfall}")
        status = "open" if found.holds is None else "confirmed" if found.holds else "refuted"
        statement = " ".join((inspect.getdoc(examine) or "").split())
        rows.append((entry.options["number"], statement, status, found.evidence))
    return pd.DataFrame(rows, columns=["number", "statement", "status", "evidence"])

"""Whether each claim fails when its mechanism is broken, and holds in the intact twin."""

import inspect
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from spikedyn.kit import Measurement, PipelineError
from spikedyn.pipeline import catalog
from spikedyn.pipeline.store.results import ShardResults
from spikedyn.pipeline.verdicts.judgement import is_accepted
from spikedyn.pipeline.verdicts.tables import all_claims, measure

COLUMNS = [
    *("id", "control", "measured", "fails", "twin_measured", "twin_inside"),
    *("broken", "weak", "arithmetic"),
]
LEAST_SHARE = 0.9
"""Of the reproduced claims that need a control, the share whose control must count."""


def outcomes(
    tables: Mapping[str, Any], experiments: Collection[str], refused: Mapping[str, str]
) -> pd.DataFrame:
    """A row for each claim of the experiments. `weak` says why, if its control does not count.

    `tables` has the results of each ``experiment/control`` and ``experiment/control/twin``.
    `refused` says why a control could not be run.
    """
    published = all_claims()
    controls = {f"{entry.experiment}/{entry.id}": entry for entry in catalog.controls()}
    rows = []
    for claim in (entry for entry in catalog.claims() if entry.experiment in experiments):
        control, arithmetic = (claim.options.get(key, "") for key in ("control", "arithmetic"))
        name, broken = f"{claim.experiment}/{control}", ""
        found = twin = Measurement(None, note="it declares no control")
        if control and name not in controls:
            raise PipelineError(f"{claim.id}: {claim.experiment} has no control {control!r}")
        if control:
            broken = " ".join((inspect.getdoc(controls[name].load()) or "").split())
            found, twin = (
                measure(claim, ShardResults(claim.experiment, tables.get(run, {})))
                for run in (name, f"{name}/twin")
            )
        value, intact = (float(m.estimate.value) if m.estimate else np.nan for m in (found, twin))
        fails = not np.isnan(value) and not is_accepted(published.loc[claim.id], value)
        inside = is_accepted(published.loc[claim.id], intact)
        if arithmetic or (fails and inside):
            weak = ""
        else:
            weak = claim.options.get("weak") or refused.get(name) or _why_weak(found, fails)
        rows.append((claim.id, control, value, fails, intact, inside, broken, weak, arithmetic))
    return pd.DataFrame(rows, columns=COLUMNS)


def _why_weak(found: Measurement, fails: bool) -> str:
    if found.estimate is None:
        return found.note
    if np.isnan(found.estimate.value):
        return "the broken run has no value"
    return "the intact twin misses the interval too" if fails else "it stays in its interval"


def counting(controls: pd.DataFrame) -> pd.Series:
    """Which controls count: the twin is inside the interval, and the broken run is outside."""
    return controls.fails & controls.get("twin_inside", False)  # earlier releases had no twins


class Tally(NamedTuple):
    """Of the reproduced claims: those whose control counts, those that need one, and the rest."""

    counted: int
    needed: int
    arithmetic: int


def tally(claims: pd.DataFrame, controls: pd.DataFrame) -> Tally:
    """Count the controls of the reproduced claims."""
    reproduced = claims.id[claims.verdict == "reproduced"]
    exempt = reproduced.isin([e.id for e in catalog.claims() if e.options.get("arithmetic")])
    counted = reproduced[~exempt].isin(controls.id[counting(controls)])
    return Tally(int(counted.sum()), len(counted), int(exempt.sum()))

"""Whether each claim fails when its mechanism is broken."""

import inspect
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
import pandas as pd

from spikedyn.kit import Measurement, PipelineError
from spikedyn.pipeline import catalog
from spikedyn.pipeline.store.results import ShardResults
from spikedyn.pipeline.verdicts.judgement import is_accepted
from spikedyn.pipeline.verdicts.tables import all_claims, measure

COLUMNS = ["id", "control", "measured", "fails", "broken", "weak"]
LEAST_SHARE = 0.9
"""Of the reproduced claims, the share that must fail under their controls."""


def outcomes(
    tables: Mapping[str, Any], experiments: Collection[str], refused: Mapping[str, str]
) -> pd.DataFrame:
    """A row for each claim of the experiments. `weak` says why, if it does not fail.

    `tables` and `refused` are by ``experiment/control``: its results, or why it could not be run.
    """
    published = all_claims()
    controls = {f"{entry.experiment}/{entry.id}": entry for entry in catalog.controls()}
    rows = []
    for claim in (entry for entry in catalog.claims() if entry.experiment in experiments):
        control = claim.options.get("control", "")
        name, broken = f"{claim.experiment}/{control}", ""
        found = Measurement(None, note="it declares no control")
        if control and name not in controls:
            raise PipelineError(f"{claim.id}: {claim.experiment} has no control {control!r}")
        if control:
            broken = " ".join((inspect.getdoc(controls[name].load()) or "").split())
            found = measure(claim, ShardResults(claim.experiment, tables.get(name, {})))
        value = float(found.estimate.value) if found.estimate else np.nan
        fails = not np.isnan(value) and not is_accepted(published.loc[claim.id], value)
        unmeasured = refused.get(name) or ("it has no value" if found.estimate else found.note)
        reason = unmeasured if np.isnan(value) else "it stays in its interval"
        weak = "" if fails else claim.options.get("weak") or reason
        rows.append((claim.id, control, value, fails, broken, weak))
    return pd.DataFrame(rows, columns=COLUMNS)


def tally(claims: pd.DataFrame, controls: pd.DataFrame) -> tuple[int, int]:
    """How many of the reproduced claims fail under their controls, and how many there are."""
    reproduced = claims.id[claims.verdict == "reproduced"]
    return int(reproduced.isin(controls.id[controls.fails]).sum()), len(reproduced)

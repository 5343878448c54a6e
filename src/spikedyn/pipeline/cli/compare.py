"""``spikedyn compare``: check the stored verdicts against those of the baseline."""

from pathlib import Path

import pandas as pd

from spikedyn.pipeline.cli.accept import expected_plan
from spikedyn.pipeline.report import presentation
from spikedyn.pipeline.store import results
from spikedyn.pipeline.verdicts import baseline, controls
from spikedyn.pipeline.verdicts.tables import all_claims
from spikedyn.utils.paths import BASELINE


def main(directory: Path) -> int:
    claims = results.load("claims", directory=directory)
    runs = [rows[baseline.COLUMNS] for rows in (pd.read_csv(BASELINE / "claims.csv"), claims)]
    excused, changed = (baseline.changes(*runs, excused=flag) for flag in (True, False))
    _show(excused, "changed, but are borderline, about time, or lack optional data")
    _show(changed, "differ from the baseline. If that is right, run `make accept`")
    if changed.empty:
        print(f"Every claim is as in the baseline.\n{presentation.summary(claims)}")
    return int(not (_controls_hold(claims, directory) and changed.empty))


def _show(rows: pd.DataFrame, remark: str) -> None:
    if not rows.empty:
        about = all_claims()[["label", "unit", "figure"]]
        rows = rows.join(about, on="id")[[*about, *rows]]
        print(rows.to_string(index=False, float_format=presentation.number))
        print(f"\n{len(rows)} claims {remark}.\n")


def _controls_hold(claims: pd.DataFrame, directory: Path) -> bool:
    """Whether enough claims have a control that counts, if those were run."""
    if not expected_plan(directory, claims).report.arguments["controls"]:
        print("The controls were not run on this code; their target is `controls`.")
        return True
    counted, needed, _ = controls.tally(claims, results.load("controls", directory=directory))
    print(
        f"The control counts for {counted} of the {needed} reproduced claims that need one; "
        f"at least {controls.LEAST_SHARE:.0%} must."
    )
    return counted >= controls.LEAST_SHARE * needed

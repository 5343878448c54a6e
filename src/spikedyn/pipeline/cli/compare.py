"""``spikedyn compare``."""

from pathlib import Path

import pandas as pd

from spikedyn.pipeline.cli.accept import expected_plan
from spikedyn.pipeline.report import presentation
from spikedyn.pipeline.store import results
from spikedyn.pipeline.verdicts import baseline, controls
from spikedyn.utils.paths import BASELINE


def main(directory: Path) -> int:
    claims = results.load("claims", directory=directory)
    runs = pd.read_csv(BASELINE / "claims.csv"), claims[baseline.COLUMNS]
    excused, changed = (baseline.changes(*runs, excused=flag) for flag in (True, False))
    _show(excused, "changed, but are borderline, about time, or lack optional data")
    _show(changed, "differ from the baseline. If that is right, run `make accept`")
    if changed.empty:
        print(f"As in the baseline: {presentation.summary(claims)}")
    return int(not (_controls_hold(claims, directory) and changed.empty))


def _show(rows: pd.DataFrame, remark: str) -> None:
    if not rows.empty:
        print(rows.to_string(index=False, float_format=presentation.number))
        print(f"\n{len(rows)} claims {remark}.\n")


def _controls_hold(claims: pd.DataFrame, directory: Path) -> bool:
    """Whether enough claims fail under their controls, if those were run."""
    if not expected_plan(directory, claims).report.arguments["controls"]:
        print("The controls were not run on this code; their target is `controls`.")
        return True
    failing, reproduced, _ = controls.tally(claims, results.load("controls", directory=directory))
    print(
        f"{failing} of {reproduced} reproduced claims fail under their controls; "
        f"at least {controls.LEAST_SHARE:.0%} must."
    )
    return failing >= controls.LEAST_SHARE * reproduced

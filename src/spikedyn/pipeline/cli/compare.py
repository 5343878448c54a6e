"""``spikedyn compare``."""

from pathlib import Path

import pandas as pd

from spikedyn.pipeline.report import presentation
from spikedyn.pipeline.store import results
from spikedyn.pipeline.verdicts import baseline
from spikedyn.utils.paths import BASELINE


def main(directory: Path) -> int:
    claims = results.load("claims", directory=directory)
    changed = baseline.changes(pd.read_csv(BASELINE / "claims.csv"), claims[baseline.COLUMNS])
    if changed.empty:
        print(f"As in the baseline: {presentation.summary(claims)}")
        return 0
    print(changed.to_string(index=False, float_format=presentation.number))
    print(f"\n{len(changed)} claims differ from the baseline. If that is right, run `make accept`.")
    return 1

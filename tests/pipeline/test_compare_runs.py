import runpy

import numpy as np
import pandas as pd
import pytest

from spikedyn.utils.paths import ROOT

compare = runpy.run_path(str(ROOT / "scripts/compare_runs.py"))["main"]
TABLE = pd.DataFrame({"name": ["a", "b"], "seed": [2**62, 1], "y": [1.0, 2.0], "seconds": 1.0})


@pytest.mark.parametrize(
    ("second", "status", "said"),
    [
        (TABLE.assign(seconds=2.0), 0, "1 are identical"),
        (TABLE.assign(y=[1 + 1e-13, 2]), 0, "1 agree within"),
        (TABLE.assign(z=1), 0, "columns z"),
        (TABLE.assign(y=[1.002, 2]), 1, "y: by 1.0e-03 in 1 of 2 rows"),
        (TABLE.assign(y=[np.nan, 2]), 1, "y: NaN"),
        (TABLE.assign(seed=[2**62 + 1, 1]), 1, "seed: 1 of 2 rows"),
        (TABLE.assign(name="a"), 1, "name: 1 of 2 rows"),
        (TABLE.drop(columns="y"), 1, "y: gone"),
        (TABLE[:1], 1, "2 rows, then 1"),
        (None, 1, "missing"),
    ],
)
def test_each_difference_is_listed(tmp_path, capsys, second, status, said):
    for run, table in {"a": TABLE, "b": second}.items():
        (folder := tmp_path / run / "results/full/x").mkdir(parents=True)
        if table is not None:
            table.to_parquet(folder / "trials.parquet")
    runs = [str(tmp_path / run) for run in "ab"]
    assert compare([*runs, "--scale", "full", "--tolerance", "1e-9"]) == status
    assert said in capsys.readouterr().out

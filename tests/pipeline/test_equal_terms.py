"""The scorecard's line under each comparison."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from spikedyn.methods import METHODS
from spikedyn.pipeline import config, store
from spikedyn.pipeline.cli import accept
from spikedyn.pipeline.plan import Plan
from spikedyn.pipeline.verdicts import equal_terms, record
from spikedyn.pipeline.verdicts.statements import statements

STATEMENTS = {statement.id: statement for statement in statements()}
FORCE, NONE = STATEMENTS["beats_force"], pd.DataFrame()
LUCK = np.array([0.2, 0.5, 0.9, 0.4])  # of each seed's data, and far larger than the differences
WIN, LOSS, TIE = -0.02 + 0.001 * LUCK, 0.02 + 0.001 * LUCK, np.array([-0.1, 0.05, -0.1, 0.05])


def scores(clean, noisy, signal="delay"):
    """The rate DN's error differs from FORCE's by these, and a filter beats both."""
    return pd.concat(
        pd.DataFrame({"seed": range(4), "nrmse": errors, "fit_seconds": 1.0}).assign(
            signal=signal, noise=noise, method=method
        )
        for noise, difference in ((0, clean), (0.1, noisy))
        for method, errors in {
            "force": LUCK,
            "rate_dn": LUCK + difference,
            "linear_filter": 0.01,
        }.items()
    )


@pytest.mark.parametrize(
    ("clean", "noisy", "answer", "said"),
    [
        (WIN, WIN, "survives", "wins 2 and loses 0 of 2"),
        (WIN, TIE, "survives_in_part", "wins 1 and loses 0 of 2"),
        (LOSS, WIN, "survives_in_part", "wins 1 and loses 1 of 2"),
        (TIE, LOSS, "does_not_survive", "wins 0 and loses 1 of 2"),
    ],
)
def test_the_rule_counts_paired_wins(clean, noisy, answer, said):
    line = equal_terms.line(FORCE, scores(clean, noisy), scores(LOSS, LOSS))
    assert line["equal_terms"] == answer
    assert said in line["equal_terms_brief"]
    assert "best method of all is the linear filter" in line["equal_terms_reason"]
    assert "saved" not in line["equal_terms_reason"]


@pytest.mark.parametrize("own", [NONE, scores(LOSS, LOSS, "narma_10"), scores(LOSS, np.nan)])
def test_a_run_that_lacks_a_match_uses_the_record_and_says_so(own):
    line = equal_terms.line(FORCE, own, scores(WIN, WIN))
    assert line["equal_terms"] == "survives"
    assert "saved results" in line["equal_terms_brief"]
    assert equal_terms.line(FORCE, own, NONE)["equal_terms"] == "untested"


def test_the_record_decides_every_comparison_and_nothing_else():
    recorded = record.for_scale("standard")[record.CONTEST]
    assert set(recorded.method) == set(METHODS)
    for statement in statements():
        answer = equal_terms.line(statement, NONE, recorded)["equal_terms"]
        compares = " beat" in statement.statement or "faster than" in statement.statement
        assert ("survive" in answer) == compares, statement.id


@pytest.mark.parametrize("scale", ["standard", "full"])
def test_the_scorecard_and_accept_use_the_runs_own_scores_only_if_they_are_current(
    scale, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    old = scores(LOSS, LOSS).assign(scale="standard")
    monkeypatch.setattr(record, "read", lambda name: old)
    loaded, path = config.load({"scale": scale}), f"results/{scale}/fair_comparison/scores.parquet"
    asked = Plan(loaded, targets=["scorecard", "fair_comparison"])
    assert path in asked.scorecard.sources
    (key,) = (run.key for run in asked.every_run if path in run.outputs)
    for stored, current in (("stale", False), (key, True)):
        rows = pa.Table.from_pandas(scores(WIN, WIN), preserve_index=False)
        store.write(path, rows, {"cache_key": stored})
        plan = Plan(loaded)
        assert (path in plan.scorecard.sources) == current
        tables = accept._contest(tmp_path, plan, Plan(config.load({})))
        assert (tables[record.CONTEST] is old) != current


@pytest.mark.parametrize(("earlier", "kept"), [("standard", False), ("full", True)])
def test_scores_at_standard_replace_no_record_of_full(earlier, kept, tmp_path, monkeypatch):
    old = scores(LOSS, LOSS).assign(scale=earlier)
    monkeypatch.setattr(record, "read", lambda name: old)
    store.write(tmp_path / "scores.parquet", pa.Table.from_pandas(scores(WIN, WIN)), {})
    plans = [
        SimpleNamespace(scale=scale, scorecard=SimpleNamespace(arguments={"scores": path}))
        for scale, path in (("full", ""), ("standard", "scores.parquet"))
    ]
    new = accept._contest(tmp_path, *plans)[record.CONTEST]
    assert (new is old) == kept
    assert set(new.scale) == {earlier}

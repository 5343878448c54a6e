import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from spikedyn.experiments.contest.fair_comparison import tasks
from spikedyn.kit import ConfigError
from spikedyn.methods import METHODS
from spikedyn.pipeline import config
from spikedyn.pipeline.plan import Plan
from spikedyn.utils.paths import ROOT

P = config.load({}).params["fair_comparison"]


def test_each_target_is_what_its_task_says():
    (delay,), (product,), (forecast,) = (
        tasks.dataset(P, task, 0, 1).test for task in ("delay", "autocorrelation", "mackey_glass")
    )
    np.testing.assert_array_equal(delay.targets[40:], delay.inputs[:-40])
    np.testing.assert_array_equal(product.targets[20:], product.inputs[20:] * product.inputs[:-20])
    np.testing.assert_array_equal(forecast.targets[:-15], forecast.inputs[15:])


@pytest.mark.parametrize("task", P.tasks)
def test_noise_reaches_only_the_input_and_the_parts_are_separate_signals(task):
    clean, noisy = (tasks.dataset(P, task, noise, 1) for noise in (0, 0.1))
    (a,), (b,) = clean.test, noisy.test
    np.testing.assert_array_equal(a.targets, b.targets)
    assert (b.inputs - a.inputs).std() == pytest.approx(0.1 * a.inputs.std(), rel=0.1)
    for (other,) in (clean.training, clean.validation):
        assert (other.inputs[: len(a.inputs)] - a.inputs).std() > 0.3 * a.inputs.std()


@pytest.mark.parametrize(
    "change", [{"noise": [0, 0]}, {"tasks": ["narma"]}, {"warmup": 10}, {"dt": 0.02}, {"size": 1}]
)
def test_impossible_terms_are_refused(change):
    with pytest.raises(ConfigError, match=r"^fair_comparison\."):
        config.load({"fair_comparison": change})


def test_it_is_outside_the_default_target_and_an_own_method_reruns_none_of_ours():
    plans = [Plan(config.load(s)) for s in ({}, {"methods": {"a": "spikedyn.methods:ESN"}})]
    assert "fair_comparison" not in {run.experiment for run in plans[0].runs}
    before, after = (
        {run.step.name: run.key for run in plan.every_run if run.experiment == "fair_comparison"}
        for plan in plans
    )
    assert before["library"] == after["library"]
    assert before["together"] != after["together"]


def test_the_target_lists_a_failed_method_beside_the_others(tmp_path):
    (tmp_path / "mine.py").write_text("class Bad:\n    fit = predict = lambda *given: 1 / 0\n")
    command = [sys.executable, "-m", "snakemake", "fair_comparison", "--cores", "1"]
    command += [
        "--snakefile",
        ROOT / "Snakefile",
        "--config",
        "scale=smoke",
        "methods={bad: 'mine:Bad'}",
    ]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 0, done.stderr[-5000:]
    scores = pd.read_parquet(tmp_path / "results/smoke/fair_comparison/scores.parquet")
    errors = scores.pivot(index=["task", "seed"], columns="method", values="nrmse")
    assert errors[list(METHODS)].notna().all(axis=None)
    assert errors.bad.isna().all()
    drawn = pd.read_csv(tmp_path / "figures/smoke/fair_comparison.csv")
    assert drawn.failure.iloc[-1].startswith("ZeroDivisionError")

"""Expected costs, and the warning, the bar and the order of jobs that follow from them."""

import logging
from functools import cache

import pytest

from spikedyn.pipeline import config, costs, workflow
from spikedyn.pipeline.cli import progress, terminal
from spikedyn.pipeline.config import layers
from spikedyn.pipeline.plan import Plan, runs
from spikedyn.utils.paths import CONFIG


@cache
def standard():
    return Plan(config.load({}))


def seconds(name, overrides):
    loaded = config.load(overrides)
    (run,) = [run for run in runs.bind(loaded.params, loaded.settings, ()) if run.name == name]
    return costs.of_job(run) * run.shards


@pytest.mark.parametrize(
    ("name", "overrides", "factor"),
    [
        ("force_sweep", {"seed": 1}, 1),
        ("force_sweep", {"force": {"trials": 30}}, 3),
        ("capacity_fine", {"capacity": {"coarse": {"epochs": 1}}}, 1),  # another step's budget
    ],
)
def test_cost_is_the_baselines_in_proportion_to_the_work(name, overrides, factor):
    assert seconds(name, overrides) == pytest.approx(factor * costs._baseline()[name])


def test_a_search_costs_its_evaluations_times_their_trials():
    one, six = (
        seconds("bench_linear_search", {"bench_linear": {"search": size}})
        for size in ({"evaluations": 50, "trials": 1}, {"evaluations": 100, "trials": 3})
    )
    assert six == pytest.approx(6 * one)


def test_a_copy_of_the_config_is_warned_of_and_the_default_is_not(capsys):
    def said(plan):
        stats = {run.rule: run.shards for run in plan.runs}
        terminal.Estimate(plan).emit(logging.makeLogRecord({"stats": stats}))
        return capsys.readouterr().err

    assert said(standard()) == ""
    warning = said(Plan(config.load(layers.read(CONFIG / "config.yaml"))))
    assert " h of CPU time, where all of scale=standard usually needs" in warning


def test_timings_start_first_then_drawing_then_the_longest_chains():
    plan = standard()
    priority = {run.name: workflow.priority(run, plan) for run in plan.runs}
    assert (
        priority["bench_linear_timing"] > workflow.OUTPUT_PRIORITY > priority["mackey_glass_train"]
    )
    assert priority["mackey_glass_train"] > priority["pade_error_sweep"]
    assert priority["bench_linear_search"] > priority["bench_linear_validation"]


def test_the_time_left_follows_the_speed_so_far(tmp_path):
    bar = progress.Bar(seconds=4000, jobs=4, cores=2)
    began = bar._started
    assert bar.state(began) == (0, 2000)
    for number in range(3):
        bar.start(number, "job", 1000, str(tmp_path / f"{number}.log"))
    bar.end(0)
    (tmp_path / ".1.share").write_text("0.25")
    (tmp_path / ".2.share").write_text("0.75")
    # Half is done, on a machine a third as fast as expected.
    assert bar.state(began + 3000) == pytest.approx((2000, 3000), rel=0.02)
    bar.close()

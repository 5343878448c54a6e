import json
import subprocess
import sys

import pytest

from spikedyn.kit import ConfigError
from spikedyn.pipeline import config
from spikedyn.pipeline.plan import Plan
from spikedyn.utils.paths import PACKAGE

BENCHMARKS = ["bench_autocorrelation", "bench_linear"]


def runs(experiment, block=None, **settings):
    plan = Plan(config.load({experiment: block or {}, **settings}))
    return {run.step.name: run for run in plan.runs if run.experiment == experiment}


def with_space(method, name, dimension):
    block = {"search": {"spaces": {method: {name: dimension}}}}
    return config.load({"bench_autocorrelation": block}).params["bench_autocorrelation"]


@pytest.mark.parametrize(
    ("method", "name", "dimension", "message"),
    [
        ("esn", "radius", [], "should be"),
        ("esn", "radius", ["normal", 0, 1], "should be"),
        ("esn", "radius", ["choice"], "should be"),
        ("esn", "radius", ["log", 0, 1], "positive bounds"),
        ("esn", "radius", ["uniform", 2, 1], "lower first"),
        ("esn", "radius", ["uniform", 1, "inf"], "finite"),
        ("esn", "radius", ["uniform", True, 2], "numbers"),
        ("esn", "radius", ["uniform", -1, 1], "holds -1.0, which should be greater than 0"),
        ("esn", "radios", ["uniform", 1, 2], "unknown key.*radius"),
        ("sigmoid_dn", "order", ["uniform", 14, 23], "integer"),
        ("sigmoid_dn", "order", ["integer", 1.5, 23], "whole"),
        ("sigmoid_dn", "realizer", ["choice", "modal"], "holds 'modal'"),
    ],
)
def test_a_bad_space_is_refused_by_name(method, name, dimension, message):
    with pytest.raises(ConfigError, match=rf"search\.spaces\.{method}\.{name}: .*{message}"):
        with_space(method, name, dimension)


def test_bounds_from_the_command_line_are_numbers():
    p = with_space("esn", "radius", ["log", "1e-3", "30"])
    assert p.search.spaces["esn"]["radius"] == ["log", 0.001, 30]


def test_declaring_a_search_loads_nothing_heavy():
    code = (
        "import sys, spikedyn.experiments.chapter_6.bench_linear.params;"
        "sys.exit(bool({'numpy', 'hyperopt'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=PACKAGE.parent).returncode == 0


@pytest.mark.parametrize("experiment", BENCHMARKS)
def test_published_hyperparameters_owe_nothing_to_the_search(experiment):
    standard, full = runs(experiment), runs(experiment, scale="full")
    for name in standard.keys() - {"search", "validation"}:
        assert not standard[name].inputs
        assert not any(".search." in d for d in standard[name].departures("full"))
        if name not in ("scan", "reseeded"):  # which have reductions of their own
            assert standard[name].key == full[name].key
    for name in ("search", "validation"):
        assert any("search.evaluations" in d for d in standard[name].departures("full"))


@pytest.mark.parametrize("experiment", BENCHMARKS)
def test_searched_hyperparameters_reuse_the_search_and_inherit_its_label(experiment):
    published, searched = runs(experiment), runs(experiment, hyperparameters="searched")
    assert searched["validation"].key == published["validation"].key
    assert searched["benchmark"].inputs == searched["search"].shards_of(f"{experiment}/evaluations")
    assert {*searched["benchmark"].departures("full")} >= {*searched["search"].departures("full")}


@pytest.mark.parametrize("experiment", BENCHMARKS)
def test_only_the_budget_keeps_the_checkpoint(experiment):
    base, longer, other = (
        json.loads(runs(experiment, {"search": change})["search"].job_spec())
        for change in ({}, {"evaluations": 500}, {"trials": 7})
    )
    assert longer["key"] != base["key"]
    assert longer["checkpoints"] == base["checkpoints"] != other["checkpoints"]


def test_a_search_is_rerun_when_its_starting_point_changes():
    moved = runs("bench_linear", {"published": {"esn": {"gain": 1.1}}})
    assert moved["search"].key != runs("bench_linear")["search"].key

"""A user's broken experiment or method fails alone, and by name."""

import re

import pandas as pd
import pytest

from spikedyn.experiments.chapter_6.own_methods import params, simulate
from spikedyn.kit import PipelineError, Trial
from spikedyn.pipeline import catalog, config, imports
from spikedyn.pipeline.cli import new
from spikedyn.pipeline.plan import runs

pytestmark = pytest.mark.xdist_group("workflow")
PARAMS = """from spikedyn.kit import Parameters, Step
class Params(Parameters):
    size: int
def steps(p):
    return [Step("run", tables=["t"], backend="numpy", {})]
"""
SOUND = {
    "config.yaml": "size: 1",
    "params.py": PARAMS.format(""),
    "simulate.py": "def run(p, trial):\n    return {'t': {'x': 1}}\n",
}
FIGURE = "from spikedyn import kit\n@kit.figure()\ndef {}(results): pass\n"
BROKEN = {
    "syntax": ({"simulate.py": "def run(:"}, r"simulate.py, line 1"),
    "absent": ({"simulate.py": "import no_such_module"}, r"line 1: ModuleNotFoundError"),
    "exits": ({"params.py": "raise SystemExit(3)"}, "SystemExit"),
    "value": ({"config.yaml": "size: large"}, "size: should be a valid integer"),
    "needy": ({"params.py": PARAMS.format("needs=['no']")}, "no earlier step makes"),
    "dataless": ({"params.py": PARAMS.format("files=['no.csv']")}, "no.csv"),
    "copycat": ({"plot.py": FIGURE.format("fig_6_8")}, "the name fig_6_8 is taken"),
    "columns": ({"claims.csv": "id\nmine"}, "should have the columns"),
    **{name: ({}, "is taken; rename") for name in ("pade_error", "lstm", "seed", "report")},
}


def test_each_broken_experiment_is_named_and_the_rest_of_the_run_goes_on(project):
    claims = (project.root / "data/published/claims.csv").read_text().splitlines()
    raising = {
        "claims.py": "from spikedyn import kit\n@kit.claim()\ndef mine(results): 1 / 0\n",
        "claims.csv": f"{claims[0]}\nmine,{claims[1].partition(',')[2]}\n",
    }
    for name, (files, _) in {**BROKEN, "sound": (raising, "")}.items():
        for file, text in (SOUND | files).items():
            project.append(f"experiments/{name}/{file}", text)
    status, output = project.call("run", "--config", "syntax.size=2")
    assert status == 0, output
    for name, (_, reason) in BROKEN.items():
        assert re.search(rf"^warning: left out (experiments\.)?{name}\b.*{reason}", output, re.M)
    assert len(project.read("results/standard/sound/t.parquet")) == 1
    verdicts = project.read("results/standard/claims.parquet").set_index("id")
    assert verdicts.verdict["pade_error_q21"] == "reproduced"
    assert "ZeroDivisionError" in verdicts.note["mine"]

    status, output = project.call("list")
    assert (status, "fig_6_8" in output, "left out syntax" in output) == (0, True, True)
    status, output = project.call("run", "syntax")
    assert status == 1
    assert re.fullmatch(r"error: syntax: .*simulate.py, line 1: .*\n", output)


@pytest.mark.parametrize("name", ["pes", "fig_6_1", "LSTM", "seed", "sweep", "claims", "panels"])
def test_new_refuses_a_name_that_would_clash(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(PipelineError, match="choose another name"):
        new.main(name)
    assert not list(tmp_path.iterdir())


def test_an_experiment_named_like_a_parameter_hides_no_departure(monkeypatch):
    names = [*catalog.experiments(), "tau"]
    monkeypatch.setattr(catalog, "experiments", lambda: names)
    assert "tau" not in runs._inherited("delay")
    assert "bench_linear" in runs._inherited("own_methods")


def test_a_broken_method_is_recorded_and_then_named(tmp_path, monkeypatch):
    (tmp_path / "unparsable_method.py").write_text("class Mine(:")
    monkeypatch.syspath_prepend(tmp_path)
    p = config.load({"methods": {"bad": "unparsable_method:Mine"}}).params["own_methods"]
    *benchmarks, check = params.steps(p)
    assert list(imports.digests(*benchmarks[0].modules)) == ["unparsable_method"]
    tables = simulate.delay(p, Trial(0, "own_methods", {"method": "bad"}, 0, "numpy"))
    assert set(tables) <= set(benchmarks[0].tables) & set(check.needs)
    inputs = {name: pd.DataFrame([{"method": "bad", **row}]) for name, row in tables.items()}
    with pytest.raises(PipelineError, match=r"methods\.bad .*SyntaxError.*line 1"):
        simulate.check(p, Trial(0, "own_methods", {}, 0, "numpy", inputs))

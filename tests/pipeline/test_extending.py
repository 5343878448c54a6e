"""A user's own experiment and method, variants, sweeps and controls, from an empty folder."""

import os
import re
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import spikedyn
from spikedyn.experiments.chapter_6.own_methods import simulate
from spikedyn.kit import ConfigError, PipelineError, Trial, role_seed
from spikedyn.pipeline import catalog, config, store
from spikedyn.pipeline.cli import new, sweep
from spikedyn.pipeline.plan import Plan
from spikedyn.utils.paths import PACKAGE, ROOT


def python(folder, code, *arguments, path=""):
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(PACKAGE.parent), str(path)])}
    environment.pop(catalog.LAUNCH_FOLDER, None)
    command = [sys.executable, "-P", "-c", code, *arguments]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def call(folder, *arguments):
    return python(folder, "from spikedyn.pipeline.cli import main; main()", *arguments)


def key_of_mine(folder, **options):
    code = (
        "from spikedyn.pipeline import config; from spikedyn.pipeline.plan import Plan\n"
        "print(*(r.key for r in Plan(config.load({})).runs if r.experiment == 'mine'))"
    )
    (key,) = python(folder, code, **options).split()
    return key


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    new.main("mine")
    return tmp_path


def test_a_new_experiment_is_drawn_controlled_and_swept_from_one_cache(folder):
    small = "--config", "variant=small", "mine={trials: 2, neurons: [480]}"
    call(folder, "run", "mine", "controls_mine", *small)
    assert Image.open(folder / "figures/standard-small/mine.png").width > 500
    assert not (folder / "figures/standard").exists()
    assert "1 not comparable" in call(folder, "claims", "--variant", "small").splitlines()[-1]
    assert re.search(r"mine +mine +drawn", call(folder, "list", "--variant", "small"))
    assert spikedyn.load("mine.controls", variant="small").fails.item()

    call(folder, "sweep", "mine", "mine.order=2,6", *small)
    (summary,) = folder.glob("sweeps/standard-small@*/mine-mine.order.parquet")
    swept = pd.read_parquet(summary).set_index("mine.order")
    trials = pd.read_parquet(summary.with_suffix("") / "mine/trials.parquet")
    assert list(trials.groupby("mine.order").nrmse.mean()) == pytest.approx(list(swept.measured))
    record = store.read(summary)[1]
    assert (record["scale"], record["seed"], record["variant"]) == ("standard", 0, "small")
    used = [point["tables"]["mine/trials"]["parameters"] for point in record["points"]]
    assert [(p["order"], p["trials"]) for p in used] == [(2, 2), (6, 2)]
    assert list(swept.inside) == [False, True]
    assert swept.measured[6] == spikedyn.load("mine", variant="small").nrmse.mean()
    assert len(list(folder.glob("results/.cache/mine/*"))) == 3


def test_the_key_covers_modules_of_the_users_own(folder):
    (folder / "outer.py").write_text("from lib import inner\n")
    (folder / "lib").mkdir()
    (folder / "lib/inner.py").write_text("GAIN = 1\n")
    with (folder / "experiments/mine/simulate.py").open("a") as file:
        file.write("import outer\n")
    before = key_of_mine(folder)
    (folder / "lib/inner.py").write_text("GAIN = 2\n")
    assert key_of_mine(folder) != before


def test_an_experiment_is_found_from_where_the_run_starts(folder):
    assert "mine" in call(folder, "run", "mine", "--dry-run", "--directory", "elsewhere")


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("claims.py", "mine_error", "delay_nrmse", "the name delay_nrmse is taken"),
        ("claims.py", '(control="wrong_delay")', "", "write @claim() with brackets"),
        ("claims.csv", "mine_error", "delay_nrmse", "there is already a claim delay_nrmse"),
    ],
)
def test_a_users_claim_cannot_replace_a_published_one_or_go_unseen(folder, file, old, new, message):
    path = folder / "experiments/mine" / file
    path.write_text(path.read_text().replace(old, new))
    code = "from spikedyn.pipeline import catalog; print(catalog.broken()['mine'])"
    assert message in python(folder, code)


def test_an_installed_package_offers_an_experiment(folder):
    site = folder / "site-packages"
    (site / "theirs-1.dist-info").mkdir(parents=True)
    (site / "theirs-1.dist-info/METADATA").write_text("Name: theirs\nVersion: 1\n")
    points = "[spikedyn.experiments]\nmine = theirs.mine\n"
    (site / "theirs-1.dist-info/entry_points.txt").write_text(points)
    (folder / "experiments").rename(site / "theirs")
    before = key_of_mine(folder, path=site)
    (site / "theirs/mine/simulate.py").write_text("")
    assert key_of_mine(folder, path=site) != before


@pytest.mark.parametrize("name", ["mine", "delay", "fig_6_1", "seed", "lstm", "my-own", "../up"])
def test_a_name_that_would_clash_is_refused(folder, name):
    with pytest.raises(PipelineError, match=re.escape(name)):
        new.main(name)


@pytest.mark.parametrize(
    ("target", "axes", "message"),
    [
        ("fig6_1", {"seed": [0, 1]}, 'did you mean "fig_6_1"'),
        ("fig_6_1", {"delay.neuron": [100]}, 'did you mean "neurons"'),
        ("fig_6_1", {"delay.neurons": [100, -1]}, "delay.neurons: should be greater"),
        ("fig_6_1", {"force.trials": [1, 2]}, "fig_6_1 is the same at each"),
    ],
)
def test_a_senseless_sweep_is_refused(target, axes, message):
    with pytest.raises(ConfigError, match=message):
        Plan(config.load({"sweep": {"target": target, "axes": axes}}))


@pytest.mark.parametrize("arguments", [[], ["seed"], ["seed=[1"], ["seed=1", "seed=2"]])
def test_a_mistyped_sweep_is_refused(arguments):
    with pytest.raises(ConfigError, match="sweep: "):
        sweep.run_arguments("fig_6_1", arguments)


@pytest.mark.parametrize(
    "setting",
    [
        {"variant": "../x"},
        {"figure_style": "no"},
        {"originals": "no"},
        {"methods": {"a": "no:A"}},
        {"methods": {"a": "a.py"}},
    ],
)
def test_a_bad_setting_is_named(setting):
    with pytest.raises(ConfigError, match=f"^{next(iter(setting))}"):
        config.load(setting)


def test_the_documented_method_runs_on_every_benchmark(tmp_path, monkeypatch):
    example = (
        (ROOT / "docs/how-to/extending.md").read_text().split("```python\n")[1].split("```")[0]
    )
    assert len(example.splitlines()) <= 20
    (tmp_path / "my_esn.py").write_text(example)
    monkeypatch.syspath_prepend(tmp_path)
    shorter = {
        "steps": 300,
        "test_sequences": 2,
        "training_sequences": 4,
        "training": {"steps": 300},
    }
    p = config.load({"methods": {"mine": "my_esn:ESN"}, "mackey_glass": shorter}).params[
        "own_methods"
    ]
    trial = Trial(0, "own_methods", {"method": "mine"}, 3, "numpy")
    delay = simulate.delay(p, trial)["delay"]
    assert delay["seed"] == role_seed(replace(trial, experiment="bench_linear"), "test", 3)
    assert delay["nrmse"].min() < 1
    assert np.isfinite(simulate.autocorrelation(p, trial)["autocorrelation"]["nrmse_filtered"])
    assert simulate.mackey_glass(p, trial)["mackey_glass"].nrmse.max() < 1


def test_every_claim_has_a_control_or_says_why_not():
    known = {(entry.experiment, entry.id) for entry in catalog.controls()}
    for claim in catalog.claims():
        reason = claim.options.get("weak") or claim.options.get("arithmetic")
        assert reason or (claim.experiment, claim.options.get("control")) in known, claim.id

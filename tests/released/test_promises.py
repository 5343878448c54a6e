"""Programs written against earlier releases, and the results that those stored, keep working."""

import inspect
import json
import re
import subprocess
import sys
import tarfile
from functools import reduce
from importlib import import_module
from pathlib import Path

import pandas as pd
import pytest

import spikedyn
from spikedyn._moved import MOVED
from spikedyn.pipeline import config, imports
from spikedyn.pipeline.plan.keys import flatten
from spikedyn.pipeline.store.results import Results, tables
from spikedyn.pipeline.verdicts import findings, verdicts
from spikedyn.utils.paths import ROOT

HERE = Path(__file__).parent
API = json.loads((HERE / "api.json").read_text())


@pytest.mark.parametrize("module", API["modules"])
def test_names_and_arguments(module):
    for name, released in API["modules"][module].items():
        found = reduce(getattr, name.split("."), import_module(module))
        if released:
            now = inspect.signature(found).parameters
            assert [p for p in now if p in released] == released, name
            by_position = [p for p in now if now[p].kind == now[p].POSITIONAL_OR_KEYWORD]
            old = [p for p in by_position if p in released]
            assert by_position[: len(old)] == old, name
            added = [
                p for key, p in now.items() if key not in released and "VAR" not in p.kind.name
            ]
            assert all(p.default is not p.empty for p in added), name


@pytest.mark.parametrize("old", [name for name in MOVED if "experiments." not in name])
def test_every_old_path_imports(old):
    assert vars(import_module(f"spikedyn.{old}"))


def test_an_old_path_gives_the_same_objects_and_is_hashed_as_them(monkeypatch):
    old = import_module("spikedyn.experiments.delay.params")
    assert old is import_module("spikedyn.experiments.chapter_6.delay.params")
    assert import_module("spikedyn.pipeline.spec").Step is spikedyn.kit.Step
    statement = [("spikedyn.simulation", "simulate", False)]
    monkeypatch.setattr(imports, "_imports", lambda module: statement)
    assert "spikedyn.engine.running" in imports._direct.__wrapped__("spikedyn.utils")


def test_config_keys():
    loaded = config.load({})
    blocks = {name: p.model_dump(mode="json") for name, p in loaded.params.items()}
    known = [*flatten(blocks), *loaded.settings.model_dump()]
    missing = [key for key in API["config"] if key not in known and "checksums" not in key]
    assert not missing


def test_targets_and_that_each_experiment_has_a_described_rule(tmp_path):
    command = [
        sys.executable,
        "-m",
        "snakemake",
        "-s",
        ROOT / "Snakefile",
        "-d",
        tmp_path,
        "--list",
    ]
    listed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    rules = dict(re.findall(r"^(\w+)(.*)", listed, re.M))
    assert set(API["targets"]) <= set(rules)
    groups = ["rc_vs_nef", "lstm", "hardware", "companions", *(f"chapter_{i}" for i in range(3, 8))]
    assert all(rules[name].strip() for name in [*groups, *config.load({}).params])


@pytest.mark.parametrize(("release", "claims"), [("6e8c802", 80), ("8bb4074", 96)])
def test_stored_results_open_whole_and_can_be_judged(tmp_path, release, claims):
    with tarfile.open(HERE / f"results_{release}.tar.xz") as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)  # new in Python 3.11.4
        archive.extractall(tmp_path)
    stored = tables("smoke", tmp_path)
    assert len(stored) > 80
    for name, (path, _) in stored.items():
        rows = spikedyn.load(*name.split("/"), scale="smoke", directory=tmp_path)
        pd.testing.assert_frame_equal(rows, pd.read_parquet(path))
        rebuilt = flatten(Results("", stored).params(name).model_dump(mode="json"))
        assert flatten(rows.attrs["parameters"]).items() <= rebuilt.items()
    assert len(spikedyn.load("claims", scale="smoke", directory=tmp_path)) == claims
    assert verdicts(stored).measured.notna().sum() > 50
    assert len(findings(stored)) == 9

"""Nothing that a user made, or cannot compute again, is replaced or deleted."""

import json
import os
from pathlib import Path
from types import SimpleNamespace

import pyarrow as pa
import pytest

from spikedyn.kit import ConfigError, PipelineError
from spikedyn.pipeline import config, store
from spikedyn.pipeline.cli import clean
from spikedyn.pipeline.jobs import download
from spikedyn.pipeline.plan import SingleJob, sweeps
from spikedyn.pipeline.store import receipts, replaced, variants, workspace


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def copies():
    return sorted(path.read_bytes() for path in replaced.FOLDER.rglob("*.*") if path.is_file())


def sweep_of(values=(11, 21), **overrides):
    asked = {"target": "pade_error", "axes": {"pade_error.points": list(values)}}
    return sweeps.sweep(config.load({"sweep": asked, **overrides}), [])[0]


def test_sweeps_under_other_settings_have_other_files():
    released = "sweeps/pade_error-pade_error.points.parquet"
    assert sweep_of(scale="standard", seed=0, force={"trials": 2}).outputs[0] == released
    others = [{"scale": "smoke"}, {"variant": "a"}, {"seed": 1}, {"seed": 2}]
    others += [{"pade_error": {"highest": 10}}, {"variant": "a", "seed": 1}]
    paths = [path for overrides in ({}, *others) for path in sweep_of(**overrides).outputs]
    assert len(set(paths)) == len(paths)


def test_a_sweep_over_other_values_keeps_a_copy_of_the_last():
    first = sweep_of()
    store.write(first.outputs[0], pa.table({"x": [1]}), {"points": first.arguments["points"]})
    receipts.issue("order", [], first.outputs)
    workspace.prepare(SimpleNamespace(simulations=[], single_jobs=[first]))
    assert copies() == []
    workspace.prepare(SimpleNamespace(simulations=[], single_jobs=[sweep_of((31, 41))]))
    assert copies() == [Path(first.outputs[0]).read_bytes()]


def test_an_output_that_we_did_not_write_is_copied_before_it_is_replaced():
    figure = SingleJob("f", "draw", "standard", "key", [], ["f.svg", "f.csv", "f.png"], {})
    Path("f.svg").write_text("ours")
    Path("f.csv").write_text("ours")
    receipts.issue("order", [], figure.outputs)
    Path("f.svg").write_text("edited")
    Path("f.png").write_text("theirs")
    workspace.prepare(SimpleNamespace(simulations=[], single_jobs=[figure]))
    assert copies() == [b"edited", b"theirs"]


def test_a_variants_earlier_settings_are_kept_and_a_sweep_leaves_them():
    sweep = {"target": "delay", "axes": {"seed": [0, 1]}}
    for more in ({"seed": 1}, {"seed": 2}, {"seed": 3, "sweep": sweep}):
        variants.record(config.load({"variant": "a", **more}))
    assert variants.recall("standard-a", Path())["seed"] == 2
    assert [json.loads(copy)["seed"] for copy in copies()] == [1]


def test_a_variant_that_differs_only_in_case_is_refused_where_case_is_ignored(monkeypatch):
    variants.record(config.load({"variant": "small"}))
    if not Path("results/standard-Small").exists():  # play a file system that ignores case
        Path("results/standard-Small").symlink_to("standard-small")
        monkeypatch.setattr(variants, "os", SimpleNamespace(listdir=lambda _: ["standard-small"]))
    with pytest.raises(ConfigError, match="cannot tell standard-Small from standard-small"):
        variants.record(config.load({"variant": "Small"}))
    assert variants.recall("standard-small", Path()) == {"variant": "small"}


def test_clean_spares_other_peoples_folders_and_the_shards_of_a_damaged_table(monkeypatch):
    monkeypatch.setattr(clean, "_of_plans", list)
    for name in ("joblib/fits", "delay/run.0a", "force/run.0a"):
        Path("results/.cache", name).mkdir(parents=True)
    Path("results/.cache/force/run.0b").symlink_to(Path("results/.cache/joblib").resolve())
    Path("results/full/delay").mkdir(parents=True)
    Path("results/full/delay/trials.parquet").write_text("damaged")
    assert clean.unused() == [Path("results/.cache/force/run.0a")]


def test_a_download_does_not_replace_a_link_to_an_absent_disk():
    Path("file").symlink_to("absent/file")
    Path("mirror").mkdir()
    Path("mirror/file").write_text("data")
    with pytest.raises(PipelineError, match="broken link"):
        download._fetch(Path("mirror").resolve().as_uri(), Path("file"), len, "mnist_url")
    assert os.readlink("file") == "absent/file"

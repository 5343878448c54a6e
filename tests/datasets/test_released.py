"""The checks and the download on stand-ins; the real networks where released_dir has them."""

import hashlib
import json
import subprocess
import sys

import numpy as np
import pytest

from spikedyn.datasets import mackey_glass, mnist, released
from spikedyn.deep import count_parameters, load_keras
from spikedyn.experiments.chapter_6.capacity import simulate as capacity
from spikedyn.experiments.chapter_6.mackey_glass import simulate as table_6_2
from spikedyn.kit import PipelineError, Trial, published_claims, published_curves
from spikedyn.pipeline import config
from spikedyn.pipeline.jobs import download
from spikedyn.pipeline.plan import Plan
from spikedyn.signal import nrmse
from spikedyn.temporal import encode_pixels, load_text
from spikedyn.utils.paths import ROOT

SETTINGS = config.load({}).settings
REAL, IMAGES = ROOT / SETTINGS.released_dir, ROOT / SETTINGS.mnist_dir
real = pytest.mark.skipif(bool(released.missing(REAL)), reason="no released networks")
FIRST, SECOND, *_ = released.CHECKSUMS


@pytest.fixture
def served(tmp_path, monkeypatch):
    """Stand-ins that hold their own names, laid out by repository and commit."""
    paths = {name: tmp_path / "served" / home / name for name, home in released.HOMES.items()}
    for name, path in paths.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(name)
        monkeypatch.setitem(released.CHECKSUMS, name, hashlib.sha256(name.encode()).hexdigest())
    return paths


def fetch(url, folder):
    download.run({"data": "released", "url": url, "folder": folder})


def test_files_come_from_their_pinned_commits_or_from_a_plain_folder(tmp_path, loopback, served):
    fetch(f"{loopback}/{{home}}", tmp_path / "served/mirror")
    fetch(f"{loopback}/mirror/", tmp_path / "data")
    assert [released.checked(tmp_path / "data", name).read_text() for name in served] == [*served]


@pytest.mark.parametrize(("content", "message"), [(None, "404"), (SECOND[:-1], "truncated")])
def test_a_bad_download_is_named_and_not_kept(tmp_path, loopback, served, content, message):
    served[SECOND].write_text(content) if content else served[SECOND].unlink()
    with pytest.raises(PipelineError, match=f"{SECOND}: .*{message}.*released_url"):
        fetch(f"{loopback}/{{home}}", tmp_path / "data")
    assert [path.name for path in (tmp_path / "data").iterdir()] == [FIRST]


def test_the_download_overwrites_nothing(tmp_path, loopback):
    (tmp_path / FIRST).write_text("mine")
    with pytest.raises(released.ReleasedError, match=f"{FIRST}: .*wrong file.*delete it"):
        fetch(loopback, tmp_path)
    assert (tmp_path / FIRST).read_text() == "mine"


def test_the_rule_holds_what_it_fetches_to_the_real_checksums(tmp_path, loopback, served):
    (tmp_path / "mine.json").write_text(json.dumps({"released_url": f"{loopback}/{{home}}"}))
    command = [sys.executable, "-m", "snakemake", "download_released", "--cores", "1"]
    command += ["--directory", tmp_path, "--configfile", tmp_path / "mine.json"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert done.returncode == 1
    assert f"{loopback}/{released.HOMES[FIRST]}/{FIRST}: truncated, or the wrong" in done.stderr
    assert not released.find(tmp_path / "data/released")


def test_a_missing_file_is_named_with_the_remedy(tmp_path):
    with pytest.raises(released.ReleasedError, match=f"lacks {FIRST}; run `snakemake download_rel"):
        released.checked(tmp_path, FIRST)


def test_the_files_rerun_only_the_steps_that_read_them_wherever_they_lie(tmp_path):
    for folder in (tmp_path / "a", tmp_path / "b"):
        folder.mkdir()
        for name in released.CHECKSUMS:
            (folder / name).write_text(name)
    plans = (Plan(config.load({"released_dir": str(tmp_path / name)})) for name in "abc")
    experiments = "capacity", "mackey_glass", "comsa_mnist"
    a, b, absent = (
        {r.name: r.key for r in plan.runs if r.experiment in experiments} for plan in plans
    )
    assert a == b
    readers = {f"{name}_released" for name in experiments} | {"mackey_glass_released_starts"}
    assert {name for name in a if a[name] != absent[name]} == readers


@real
@pytest.mark.parametrize("model", released.MACKEY_GLASS)
def test_the_mackey_glass_networks_have_the_published_size_and_recall(model):
    stack, weights = load_keras(released.checked(REAL, released.MACKEY_GLASS[model]))
    assert count_parameters(weights) == published_claims().published[f"mg_parameters_{model}"]
    inputs, targets = mackey_glass.examples(mackey_glass.series(8, 500, seed=0), "recall")
    assert nrmse(stack.predict(weights, inputs)[:, 100:], targets[:, 100:]) < 0.05


@real
def test_a_start_has_the_error_of_a_sequence_that_is_exact_afterwards():
    sizes = {"steps": 300, "training": {"steps": 300}, "released_sequences": 4}
    p = config.load({"released_dir": str(REAL), "mackey_glass": sizes}).params["mackey_glass"]
    trial = Trial(0, "mackey_glass", {}, 0, "numpy")
    starts = table_6_2.released_starts(p, trial)["released_starts"].query("model == 'dn'")
    x, y = mackey_glass.examples(
        mackey_glass.series(4, 315, seed=trial.shared_seed("starts")), "recall"
    )
    stack, weights = load_keras(released.checked(REAL, released.MACKEY_GLASS["dn"]))
    outputs = stack.predict(weights, x)
    outputs[:, 100:] = y[:, 100:]
    np.testing.assert_allclose(starts.start_nrmse, nrmse(outputs, y, axis=(1, 2)), rtol=1e-4)


@real
@pytest.mark.parametrize("model", released.CAPACITY)
def test_the_capacity_networks_give_the_published_curves(model):
    overrides = {"released_dir": str(REAL), "capacity": {"test_sequences": 16}}
    trial = Trial(0, "capacity", {"model": model}, 0, "jax")
    errors = capacity.evaluate_released(config.load(overrides).params["capacity"], trial)["errors"]
    theirs = published_curves("fig_6_14b").query("series == @model").y
    np.testing.assert_allclose(errors["nrmse"].reshape(16, -1).mean(axis=0), theirs, rtol=0.25)


@real
@pytest.mark.skipif(bool(mnist.missing(IMAGES)), reason="no MNIST")
@pytest.mark.parametrize(("regime", "right"), [("slow", 9796), ("fast", 9740)])
def test_the_text_networks_have_their_accuracy(regime, right):
    network, data = load_text(released.checked(REAL, released.MNIST[regime])), mnist.load(IMAGES)
    assert (network.predict(encode_pixels(data.test_images)) == data.test_labels).sum() == right

"""The reader, the download and the experiment, on small generated IDX files."""

import gzip
import hashlib
import json
import struct
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import yaml

from spikedyn.datasets import mnist
from spikedyn.experiments.companions.comsa_mnist import claims, plot, simulate
from spikedyn.kit import PipelineError, Trial
from spikedyn.pipeline import config
from spikedyn.pipeline.jobs import download
from spikedyn.pipeline.plan import Plan
from spikedyn.temporal import TemporalClassifier, checkpoints, encode_pixels
from spikedyn.utils.paths import ROOT

RNG = np.random.default_rng(0)
SHAPES = [((30, 6, 6), 256), ((30,), 10), ((10, 6, 6), 256), ((10,), 10)]
ARRAYS = [RNG.integers(top, size=shape, dtype=np.uint8) for shape, top in SHAPES]
FILES = {
    name: struct.pack(f">HBB{array.ndim}I", 0, 8, array.ndim, *array.shape) + array.tobytes()
    for name, array in zip(mnist.CHECKSUMS, ARRAYS, strict=True)
}
CHECKSUMS = {name: hashlib.sha256(data).hexdigest() for name, data in FILES.items()}
IMAGES, LABELS, TEST_IMAGES, TEST_LABELS = FILES


def write(folder, suffix=".gz"):
    folder.mkdir()
    for name, data in FILES.items():
        (folder / f"{name}{suffix}").write_bytes(gzip.compress(data, mtime=0) if suffix else data)
    return folder


def configured(folder, **block):
    block = {"checksums": CHECKSUMS, **block}
    return config.load({"scale": "smoke", "mnist_dir": str(folder), "comsa_mnist": block})


def train(folder, checkpoint, epochs, progress=lambda done, total: None):
    trial = Trial(0, "comsa_mnist", {}, 0, "numba", checkpoint=checkpoint, progress=progress)
    return simulate.train(configured(folder, epochs=epochs).params["comsa_mnist"], trial)


@pytest.fixture
def server(tmp_path, loopback):
    write(tmp_path / "served")
    return loopback


@pytest.mark.parametrize("suffix", [".gz", ""])
def test_files_are_read_gzipped_or_not(tmp_path, suffix):
    data = mnist.load(write(tmp_path / "data", suffix), CHECKSUMS)
    for found, expected in zip(data, ARRAYS, strict=True):
        np.testing.assert_array_equal(found, expected)


@pytest.mark.parametrize("suffix", [".gz", ""])
def test_a_truncated_file_is_refused_by_name(tmp_path, suffix):
    path = write(tmp_path / "data", suffix) / f"{TEST_IMAGES}{suffix}"
    path.write_bytes(path.read_bytes()[:-20])
    with pytest.raises(mnist.MnistError, match=f"{path.name}: truncated"):
        mnist.load(path.parent, CHECKSUMS)


def test_other_data_are_not_taken_for_mnist(tmp_path):
    with pytest.raises(mnist.MnistError, match=f"{IMAGES}.gz: .*wrong file"):
        mnist.load(write(tmp_path / "data"))


@pytest.mark.parametrize(
    ("data", "message"), [(b"text", "not a whole IDX"), (FILES[TEST_LABELS], "10 labels for 30")]
)
def test_a_checksum_of_ones_own_does_not_excuse_a_malformed_file(tmp_path, data, message):
    (write(tmp_path / "data", "") / LABELS).write_bytes(data)
    with pytest.raises(mnist.MnistError, match=f"{LABELS}: .*{message}"):
        mnist.load(tmp_path / "data", CHECKSUMS | {LABELS: hashlib.sha256(data).hexdigest()})


def test_a_missing_file_is_named(tmp_path):
    (write(tmp_path / "data", "") / LABELS).unlink()
    with pytest.raises(mnist.MnistError, match=f"lacks {LABELS}; run `snakemake download_mnist"):
        mnist.load(tmp_path / "data", CHECKSUMS)


def test_the_rule_downloads_and_later_restores_a_deleted_file(tmp_path, server):
    settings = tmp_path / "settings.json"
    settings.write_text(json.dumps({"mnist_url": server, "comsa_mnist": {"checksums": CHECKSUMS}}))
    command = [sys.executable, "-m", "snakemake", "download_mnist", "--cores", "1"]
    command += ["--directory", tmp_path, "--configfile", settings]
    for _ in range(2):
        done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        data = mnist.load(tmp_path / "data/mnist", CHECKSUMS)
        np.testing.assert_array_equal(data.train_images, ARRAYS[0])
        (tmp_path / f"data/mnist/{LABELS}.gz").unlink()
    assert done.stderr.count("already there") == 3


@pytest.mark.parametrize(
    ("served", "message"), [(None, "404"), (b"<html>", "wrong file"), (b"\x1f\x8b", "truncated")]
)
def test_a_bad_download_is_named_and_not_kept(tmp_path, server, served, message):
    path = tmp_path / f"served/{LABELS}.gz"
    path.write_bytes(served) if served else path.unlink()
    with pytest.raises(PipelineError, match=f"{LABELS}.gz: .*{message}.*mnist_url"):
        download.run({"url": server, "folder": tmp_path / "data", "checksums": CHECKSUMS})
    assert [path.name for path in (tmp_path / "data").iterdir()] == [f"{IMAGES}.gz"]


def test_the_download_overwrites_nothing(tmp_path, server):
    (tmp_path / IMAGES).write_text("mine")
    with pytest.raises(mnist.MnistError, match=f"{IMAGES}: .*delete it"):
        download.run({"url": server, "folder": tmp_path, "checksums": CHECKSUMS})
    assert (tmp_path / IMAGES).read_text() == "mine"


def test_the_cache_key_follows_the_contents_and_not_the_folder(tmp_path):
    folders = [write(tmp_path / name) for name in "abc"]
    (folders[2] / f"{LABELS}.gz").write_bytes(b"other")
    plans = [Plan(configured(folder)) for folder in (*folders, tmp_path / "none")]
    a, b, *others = (r.key for plan in plans for r in plan.runs if r.name == "comsa_mnist_train")
    assert a == b
    assert len({a, *others}) == 3


def test_without_the_files_the_figure_and_the_claims_give_the_command(tmp_path):
    results = {"outcome": pd.DataFrame([train(tmp_path, tmp_path, 1)["outcome"]])}
    assert "download_mnist" in plot.comsa_mnist(results).figure.axes[0].texts[0].get_text()
    tables = simulate.evaluate_released(configured(tmp_path).params["comsa_mnist"], None)
    results["released_outcome"] = pd.DataFrame([{"regime": "slow", **tables["outcome"]}])
    for claim in (claims.comsa_mnist_test, claims.comsa_mnist_train, claims.comsa_released_test):
        measured = claim(results)
        assert measured.estimate is None
        assert "snakemake download_mnist" in measured.note


def test_training_resumes_to_the_same_result(tmp_path):
    folder, checkpoint = write(tmp_path / "data"), tmp_path / "resumed"

    def interrupt(done, total):
        if done == 2:
            raise KeyboardInterrupt

    whole = train(folder, tmp_path / "whole", 5)
    with pytest.raises(KeyboardInterrupt):
        train(folder, checkpoint, 5, interrupt)
    epochs_run = []
    resumed = train(folder, checkpoint, 5, lambda done, total: epochs_run.append(done))
    assert epochs_run == [3, 4, 5]
    first, second = (checkpoints.resume(f, 5)[0] for f in (checkpoint, tmp_path / "whole"))
    np.testing.assert_array_equal(first.weights[0], second.weights[0])
    assert resumed["outcome"] == whole["outcome"]

    # A shorter run must not be given the longer one's network.
    for run, epochs in ((resumed, 5), (train(folder, checkpoint, 3), 3)):
        found, expected = (
            pd.DataFrame(r["epochs"]).drop(columns="cpu_seconds") for r in (run, whole)
        )
        pd.testing.assert_frame_equal(found, expected[:epochs])


def test_a_damaged_checkpoint_is_named_and_its_epochs_are_trained_again(tmp_path, caplog):
    folder, epochs_run = write(tmp_path / "data"), []
    train(folder, tmp_path, 1)
    whole = train(folder, tmp_path, 3)
    (tmp_path / "3.npz").write_bytes((tmp_path / "3.npz").read_bytes()[:-200])
    again = train(folder, tmp_path, 3, lambda done, total: epochs_run.append(done))
    assert (epochs_run, again["outcome"]) == ([2, 3], whole["outcome"])
    assert "3.npz: damaged" in caplog.text


def test_the_epoch_that_validates_best_is_kept_and_its_images_are_not_trained_on(
    tmp_path, monkeypatch
):
    scores, accuracy = iter([0.2, 0.6, 0.6, 0.4]), simulate._accuracy

    def scripted(network, times, labels):
        return next(scores) if len(times) == 6 else accuracy(network, times, labels)

    monkeypatch.setattr(simulate, "_accuracy", scripted)
    p = configured(write(tmp_path / "data"), epochs=4, validation_share=0.2).params["comsa_mnist"]
    trial = Trial(0, "comsa_mnist", {}, 0, "numba", checkpoint=tmp_path)
    assert simulate.train(p, trial)["outcome"]["kept_epoch"] == 2

    expected = TemporalClassifier(**p.network.arguments(36, 10), seed=trial.seed)
    expected.fit(encode_pixels(ARRAYS[0][:24]), ARRAYS[1][:24], epochs=2)
    last, kept, _ = checkpoints.resume(tmp_path, 4)
    np.testing.assert_array_equal(kept.weights[0], expected.weights[0])
    assert (last.weights[0] != kept.weights[0]).any()


def test_the_papers_recipe_ends_with_the_first_epoch_that_makes_no_mistake(tmp_path):
    folder = write(tmp_path / "data")
    recipe = yaml.safe_load((ROOT / "config/comsa_paper.yaml").read_text())["comsa_mnist"]
    recipe["network"]["weight_rate"] = 0.01  # to get there soon
    p = configured(folder, **recipe, epochs=500, train_examples=3).params["comsa_mnist"]
    trial = Trial(0, "comsa_mnist", {}, 0, "numba", checkpoint=tmp_path)
    result = simulate.train(p, trial)
    *earlier, last = (epoch["running_accuracy"] for epoch in result["epochs"])
    assert max(earlier) < last == result["outcome"]["train_accuracy"] == 1
    assert simulate.train(p, trial)["outcome"] == result["outcome"]

    stopped = checkpoints.resume(tmp_path, 500)[1]
    whole = TemporalClassifier(**p.network.arguments(36, 10), seed=trial.seed)
    whole.fit(encode_pixels(ARRAYS[0][:3]), ARRAYS[1][:3], epochs=500)
    np.testing.assert_array_equal(stopped.weights[0], whole.weights[0])


def test_the_paired_run_is_the_one_that_the_papers_config_file_gives(tmp_path):
    folder = write(tmp_path / "data")
    recipe = yaml.safe_load((ROOT / "config/comsa_paper.yaml").read_text())["comsa_mnist"]
    for function, block in ((simulate.train_as_paper, {}), (simulate.train, recipe)):
        trial = Trial(0, "comsa_mnist", {}, 0, "numba", checkpoint=tmp_path / function.__name__)
        function(configured(folder, **block).params["comsa_mnist"], trial)
    paired, alone = (checkpoints.resume(tmp_path / f, 2)[0] for f in ("train_as_paper", "train"))
    np.testing.assert_equal(paired.to_arrays(), alone.to_arrays())

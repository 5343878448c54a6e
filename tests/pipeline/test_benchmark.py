"""``spikedyn benchmark``, from a user's file to the tuned method."""

import os
import shutil
import subprocess
import sys

import nengo
import numpy as np
import pandas as pd
import pytest

import spikedyn
from spikedyn.kit import PipelineError
from spikedyn.pipeline.cli import benchmark
from spikedyn.pipeline.report.benchmark import conclusions
from spikedyn.utils.paths import PACKAGE

TARGET = "<b>speed</b> $_{"
OWN = """
class Mean:
    def fit(self, inputs, targets, warmup): pass
    def predict(self, inputs): return 0 * inputs

class Broken(Mean):
    def fit(self, inputs, targets, warmup): raise ValueError("<i>no</i>")
"""
METHODS = "Linear-Filter,spiking_dn,mine:Mean,mine:Broken"
FOLDER = "results/benchmarks/my rig"


def wave(n=200):
    values = 500 + 40 * np.sin(0.3 * np.arange(n))
    return pd.DataFrame({"date": pd.date_range("2020-01-01", periods=n), TARGET: values})


def call(folder, *words):
    command = [sys.executable, "-c", "from spikedyn.pipeline.cli import main; main()", *words]
    env = os.environ | {"PYTHONPATH": str(PACKAGE.parent)}
    env.pop("SPIKEDYN_LAUNCH_FOLDER", None)
    done = subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def contest(folder, file, *words, methods=METHODS):
    terms = "--config", "scale=smoke", "user_file.size=32", "--cores", "2"
    return call(folder, "benchmark", file, "--horizon", "3", "--methods", methods, *terms, *words)


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    """A folder in which the command has run, and what it printed."""
    folder = tmp_path_factory.mktemp("benchmark")
    (folder / "mine.py").write_text(OWN)
    wave().drop(190)[::-1].to_csv(folder / "my rig.csv", sep=";", decimal=",", index=False)
    return folder, contest(folder, "my rig.csv")


@pytest.fixture
def copy(first, tmp_path):
    return shutil.copytree(first[0], tmp_path / "copy")


def test_the_ranking_is_printed_and_a_broken_method_fails_alone(first):
    folder, printed = first
    scores = pd.read_parquet(folder / FOLDER / "scores.parquet")
    assert [*scores][:3] == ["method", "seed", "nrmse"]
    errors = scores.groupby("method").nrmse.mean()
    assert errors["Mean"] == pytest.approx(1, abs=0.05)
    assert errors["linear_filter"] < 0.5 * errors["Mean"]
    assert np.isnan(errors["Broken"])
    assert printed.index("\nLinear filter ") < printed.index("\nMean ") < printed.index("\nBroken ")
    assert "Broken failed: ValueError: <i>no</i>" in printed
    assert "order was reversed" in printed


def test_predictions_stand_at_their_targets_times_and_skip_the_gap(first):
    rows = pd.read_parquet(first[0] / FOLDER / "predictions.parquet")
    rows = rows[rows.method == "linear_filter"]
    assert rows.step.tolist() == [step for step in range(162, 200) if step != 190]
    assert np.array_equal(rows.time, wave().date[rows.step])
    assert np.allclose(rows.target, wave()[TARGET][rows.step])
    assert rows.row.iloc[-1] == 2
    score = pd.read_parquet(first[0] / FOLDER / "scores.parquet").query("method == 'linear_filter'")
    error = np.sqrt(np.mean((rows.prediction - rows.target) ** 2)) / np.std(rows.target)
    assert error == pytest.approx(score.nrmse.iloc[0])


def test_the_page_keeps_names_as_text_and_labels_the_emulator(first):
    page = (first[0] / FOLDER / "index.html").read_text("utf-8")
    assert "&lt;b&gt;speed&lt;/b&gt; $_{" in page
    assert "<b>" not in page
    assert "<i>" not in page
    assert "On the Loihi emulator (not the chip), one seed" in page
    assert page.count("data:image/png") == 2


@pytest.mark.filterwarnings("error:.*its test error")
def test_the_tuned_methods_come_back_from_the_folder_alone(first, tmp_path):
    folder = shutil.copytree(first[0] / FOLDER, tmp_path / "moved")
    stored = pd.read_parquet(folder / "predictions.parquet")
    inputs = pd.read_parquet(folder / "series.parquet").input_0.to_numpy()
    with nengo.Network() as model:
        network = spikedyn.load_method(folder, "spiking_dn")
    assert model.networks == [network]
    for name, method in (("linear_filter", spikedyn.load_method(folder)), ("spiking_dn", network)):
        rows = stored[stored.method == name]
        assert np.allclose(method.predict(inputs)[rows.step - 3, 0], rows.prediction)

    with model:
        samples = nengo.processes.PresentInput(inputs, network.sample_seconds)
        nengo.Connection(nengo.Node(samples), network.input, synapse=None)
        probe = nengo.Probe(network.output)
    hold = round(network.sample_seconds / 0.001)
    with nengo.Simulator(model, progress_bar=False) as sim:
        sim.run_steps(hold * len(inputs))
    outputs = sim.data[probe][hold - 1 :: hold, 0][rows.step - 3]
    assert np.std(outputs - rows.prediction) < 0.1 * np.std(rows.target)

    for method, message in (("Broken", "failed in this"), ("esn", "not in this benchmark")):
        with pytest.raises(PipelineError, match=message):
            spikedyn.load_method(folder, method)


def test_the_network_for_loihi_has_the_error_that_the_page_gives(first):
    folder = first[0] / FOLDER
    ranked = pd.read_parquet(folder / "ranking.parquet").set_index("method").loc["spiking_dn"]
    rows = pd.read_parquet(folder / "predictions.parquet").query("method == 'spiking_dn'")
    rows = rows[: int(ranked.loihi_emulator_steps)]
    inputs = pd.read_parquet(folder / "series.parquet").input_0.to_numpy()[: rows.step.max() - 2]
    outputs = spikedyn.load_method(folder, "spiking_dn", loihi=True).predict(inputs)
    error = np.sqrt(np.mean((outputs[rows.step - 3, 0] - rows.target) ** 2)) / np.std(rows.target)
    assert error == pytest.approx(ranked.loihi_emulator_nrmse)
    assert error != pytest.approx(ranked.loihi_emulator_cpu_nrmse)


def test_the_cache_goes_by_the_contents(copy):
    def shards():
        return {path: path.stat().st_mtime_ns for path in copy.glob("results/.cache/*/*/0/*")}

    before = shards()
    (copy / "my rig.csv").rename(copy / "renamed.csv")
    assert "1 job," in contest(copy, "renamed.csv", methods="linear_filter")
    assert shards() == before
    assert "Nothing to free" in call(copy, "clean")

    wave().to_csv(copy / "renamed.csv", index=False)
    assert "2 jobs," in contest(copy, "renamed.csv", methods="linear_filter")
    rows = pd.read_parquet(copy / "results/benchmarks/renamed/predictions.parquet")
    assert 190 in set(rows.step)


def test_recordings_are_split_whole_into_any_folder(tmp_path):
    rng = np.random.default_rng(0)
    runs = np.repeat([*"abcde"], [40, 70, 30, 50, 60])
    voltage, load = rng.normal(size=(2, len(runs)))
    frame = pd.DataFrame({"run": runs, "voltage": voltage, "load": load, "speed": voltage - load})
    frame.to_parquet(tmp_path / "rig.parquet")
    task = "--inputs voltage,load --target speed --horizon 0 --group run --directory work"
    contest(tmp_path, "rig.parquet", *task.split(), "--output", "out", methods="linear_filter")
    rows = pd.read_parquet(tmp_path / "out/predictions.parquet")
    assert set(rows.recording) == {"e"}
    assert np.array_equal(rows.target, frame.speed[rows.row - 1])
    assert np.std(rows.prediction - rows.target) < 0.2
    assert {path.name for path in tmp_path.iterdir()} == {"rig.parquet", "out", "work"}


def refused(folder, words, message):
    """The command raises before it has changed anything in the folder."""

    def contents():
        return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}

    before = contents()
    with pytest.raises(PipelineError, match=message):
        benchmark.main(words)
    assert contents() == before


def test_another_file_with_the_same_stem_replaces_nothing(copy, monkeypatch):
    monkeypatch.chdir(copy)
    wave(150).to_parquet("my rig.parquet")
    refused(copy, ["my rig.parquet"], r"holds the results of .*my rig\.csv; .*--output")


@pytest.mark.parametrize("name", ["index.html", "scores.parquet"])
def test_a_file_of_the_users_is_not_replaced(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    wave().to_parquet(name)
    wave().to_csv("rig.csv")
    refused(tmp_path, ["rig.csv", "--output", "."], f"{name}: would be replaced")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("absent.csv", "no such file"),
        ("rig.csv --target sped", "no such column"),
        ("rig.csv --horizon -1", "--horizon: should be a whole number from 0"),
        ("rig.csv --horizon 0", "would be its own input"),
        ("rig.csv --horizon 60", "too short, with 200 steps; a horizon of 60 needs 230"),
        ("rig.csv --evaluations 0", "--evaluations: should be a whole number from 1"),
        ("rig.csv --grup run", "did you mean --group"),
        ("rig.csv lstm", "one file is expected"),
        ("rig.csv --methods a:Net,b:Net", "Net is taken"),
        ("rig.csv --output rig.csv/x", "is a file"),
        ("rig.csv --output {x}", "braces"),
        ("two.csv --target x --group run", "has 2 recordings"),
        ("flat.csv", "the part for test has a constant target"),
    ],
)
def test_bad_input_is_refused_at_once(tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    wave().to_csv("rig.csv")
    pd.DataFrame({"run": [*"ab"] * 100, "x": wave()[TARGET]}).to_csv("two.csv")
    pd.DataFrame({"x": np.minimum(np.arange(200), 150)}).to_csv("flat.csv")
    refused(tmp_path, words.split(), message)


def test_a_method_that_diverges_is_not_called_a_tie():
    ranked = pd.DataFrame(
        {
            "method": ["esn", "nvar", "lstm", "force"],
            "nrmse": [0.5, 0.52, 0.7, 294],
            "difference_low": [0, -0.01, 0.1, -521],
        }
    ).assign(status="ok", at_edge="")
    assert conclusions(ranked)[1:] == [
        "These are not significantly worse: NVAR.",
        "These have over twice that error, but vary widely: FORCE.",
    ]

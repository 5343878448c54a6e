"""The library, without what macOS and Windows lack."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from spikedyn.utils.paths import PACKAGE, ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Linux pretends to be the others")


def run(system, folder, *words):
    paths = os.pathsep.join([str(Path(__file__).parent), str(PACKAGE.parent)])
    env = os.environ | {"PRETEND": system, "PYTHONPATH": paths}
    command = [sys.executable, *words]
    return subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True)


LIBRARY = """
import importlib, nengo, spikedyn

for name in "compat datasets deep engine hardware methods networks neurons signal solvers stats \\
        synapses temporal".split():
    package = importlib.import_module(f"spikedyn.{name}")
    for public in getattr(package, "__all__", ()):
        getattr(package, public)
spikedyn.load, spikedyn.load_method

with spikedyn.Network(seed=0) as model:
    neurons = nengo.Ensemble(50, 1)
    nengo.Connection(nengo.Node(0.5), neurons)
    probe = nengo.Probe(neurons, synapse=0.05)
with spikedyn.Simulator(model, progress_bar=False) as sim:
    sim.run(0.5)
print(sim.data[probe][-1, 0])
"""


def test_on_windows_the_library_imports_and_simulates(tmp_path):
    done = run("win32", tmp_path, "-c", LIBRARY)
    assert done.returncode == 0, done.stderr
    assert float(done.stdout) == pytest.approx(0.5, abs=0.05)


@pytest.mark.parametrize(
    "code",
    [
        "from spikedyn.pipeline.cli import main; sys.argv[1:] = ['run']; main()",
        "from snakemake.cli import main;"
        f"main(['--snakefile', {str(ROOT / 'Snakefile')!r}, '--cores', '1'])",
    ],
    ids=["spikedyn", "snakemake"],
)
def test_on_windows_the_pipeline_names_wsl_and_starts_nothing(tmp_path, code):
    done = run("win32", tmp_path, "-c", f"import sys; {code}")
    assert done.returncode == 1
    assert "Run it in WSL" in done.stderr
    assert "Traceback" not in done.stderr
    assert not (tmp_path / "results").exists()


CONTEST = """
import nengo, numpy as np
from spikedyn.methods import Terms, compete, split_by_time

print("the script began")
nengo.rc["precision"]["bits"] = "64"

class Mine:
    def fit(self, inputs, targets):
        assert nengo.rc.float_dtype == np.float64

    def predict(self, inputs):
        return inputs

u = np.random.default_rng(0).normal(size=200)
outcome = compete(Mine, split_by_time(u, u), Terms(seeds=1))
print(outcome.failure or round(outcome.scores.nrmse[0], 6))
"""


def test_on_macos_a_contest_takes_a_scripts_own_class_and_its_settings_of_nengo(tmp_path):
    (tmp_path / "script.py").write_text(CONTEST)
    (tmp_path / "nengorc").write_text("[precision]\nbits: 32\n")
    done = run("darwin", tmp_path, "script.py")
    assert done.stdout.splitlines() == ["the script began", "0.0"], done.stderr

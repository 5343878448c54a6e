"""The whole DAG, at its smallest."""

import subprocess
import sys

import pandas as pd

from spikedyn.pipeline import catalog
from spikedyn.utils.paths import ROOT


def test_every_rule_runs_and_a_second_run_does_nothing(tmp_path):
    command = [sys.executable, "-m", "snakemake", "--snakefile", ROOT / "Snakefile", "--cores", "2"]
    command += ["--directory", tmp_path, "--config", "scale=smoke", "hardware=emulator"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-5000:]

    folder = tmp_path / "figures/smoke"
    for entry in catalog.figures():
        if catalog.is_on_request(entry.experiment):
            assert not list(folder.glob(f"{entry.id}.*"))
            continue
        for name in entry.options.get("csv") or [entry.id]:
            # This folder has no MNIST, so that figure alone has nothing to plot.
            assert pd.read_csv(folder / f"{name}.csv").empty == (name == "comsa_mnist"), name
    claims = pd.read_parquet(tmp_path / "results/smoke/claims.parquet").set_index("id")
    assert set(claims.index) == {entry.id for entry in catalog.claims()}
    assert claims.verdict["comsa_mnist_test"] == "not_run"
    assert claims.note[claims.verdict != "reproduced"].str.len().all()

    assert "Nothing to be done" in subprocess.run(command, capture_output=True, text=True).stderr

"""The cluster profiles, against stand-ins for Slurm's commands."""

import json
import os
import subprocess
from pathlib import Path

import pytest
from snakemake.profiles import ProfileConfigFileParser

from spikedyn.kit import PipelineError
from spikedyn.pipeline import config, slurm
from spikedyn.pipeline.cli import run
from spikedyn.pipeline.plan import backends, runs
from spikedyn.utils.paths import ROOT


@pytest.fixture
def fake(tmp_path, monkeypatch):
    """Puts a command on the PATH. Each call of it is noted in the file ``calls``."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")

    def install(name, script=""):
        Path(name).write_text(f'#!/bin/sh\necho {name} "$@" >>calls\n{script}\n')
        Path(name).chmod(0o755)

    return install


@pytest.fixture(scope="module")
def sbatch():
    with (ROOT / "profiles/sbatch/config.yaml").open() as file:
        return ProfileConfigFileParser().parse(file)


def leave_notes(*jobs):
    Path(".snakemake/incomplete").mkdir(parents=True)
    for job in jobs:
        Path(f".snakemake/incomplete/{job}").write_text(json.dumps({"external_jobid": job}))


@pytest.mark.parametrize(
    ("given", "passed"),
    [
        (["--profile", "profiles/slurm"], ["--profile", f"{ROOT}/profiles/slurm"]),
        (["--profile=profiles/slurm"], [f"--profile={ROOT}/profiles/slurm"]),
        (["--profile", "profiles/sbatch"], ["--profile", "profiles/sbatch"]),
        (["--profile", "config"], ["--profile", "config"]),
    ],
)
def test_run_finds_our_profiles(given, passed, tmp_path, monkeypatch):
    (tmp_path / "profiles/sbatch").mkdir(parents=True)  # the user's own
    monkeypatch.chdir(tmp_path)
    assert run._with_shipped_profiles(given) == passed


@pytest.mark.parametrize("job", ["7", "7;east"])
@pytest.mark.parametrize(
    ("answer", "status"),
    [
        ("PENDING", "running"),
        ("COMPLETED", "success"),
        ("TIMEOUT", "failed"),
        ("OUT_OF_MEMORY", "failed"),
        ("slurm_load_jobs error: Invalid job id specified", "success"),
        ("slurm_load_jobs error: Unable to contact slurm controller", "running"),
    ],
)
def test_sbatch_profile_reads_the_queue(fake, sbatch, job, answer, status):
    fake("squeue", f"echo CLUSTER: east; echo {answer}" if ";" in job else f"echo {answer}")
    script = f"{sbatch['cluster-generic-status-cmd']} '{job}'"
    assert subprocess.check_output(script, shell=True, text=True) == f"{status}\n"
    words = Path("calls").read_text().split()
    assert (words[-1], "-Meast" in words) == ("7", ";" in job)


def test_sbatch_profile_cancels_on_the_right_cluster(fake, sbatch):
    fake("scancel")
    subprocess.run([sbatch["cluster-generic-cancel-cmd"], "7", "8;east"], check=True)
    assert set(Path("calls").read_text().splitlines()) == {"scancel 7", "scancel -M east 8"}


def test_only_jobs_still_queued_are_left_to_reattach_to(fake, capsys):
    fake("squeue", '[ "$1" = -M ] && echo "CLUSTER: east" && echo 8 || echo 6')
    leave_notes("6", "7", "8;east", "6;west2")
    slurm.settle("cluster-generic")
    assert sorted(os.listdir(".snakemake/incomplete")) == ["6", "8;east"]
    assert "Reattaching to Slurm jobs 6 8;east" in capsys.readouterr().err


def test_an_executor_that_cannot_reattach_waits(fake, monkeypatch):
    fake("squeue", "[ $(wc -l <calls) -gt 2 ] || echo 6")
    leave_notes("6")
    monkeypatch.setattr(slurm, "POLL_SECONDS", 0)
    slurm.settle("slurm")
    assert len(Path("calls").read_text().splitlines()) == 3
    assert not os.listdir(".snakemake/incomplete")


def test_a_silent_controller_is_not_taken_for_an_empty_queue(fake):
    fake("squeue", "echo Unable to contact slurm controller >&2; exit 1")
    leave_notes("6")
    with pytest.raises(PipelineError, match="Unable to contact"):
        slurm.settle("cluster-generic")
    assert os.listdir(".snakemake/incomplete") == ["6"]


@pytest.mark.parametrize(("plugin", "backend"), [(False, "numpy"), (True, "jax")])
def test_a_deep_step_is_labelled_by_what_runs_it_and_can_ask_for_a_gpu(
    monkeypatch, plugin, backend
):
    monkeypatch.setattr(backends, "has_jax_plugin", lambda: plugin)
    loaded = config.load({"gpu": True})
    found = runs.bind({"mackey_glass": loaded.params["mackey_glass"]}, loaded.settings, ())
    asked = {run.step.name: (run.backend, run.resources.get("gpu")) for run in found}
    assert (asked["train"], asked["ridge"]) == ((backend, 1), ("numpy", None))

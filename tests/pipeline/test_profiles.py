import os
import subprocess

import pytest
from snakemake.profiles import ProfileConfigFileParser

from spikedyn.pipeline import cli
from spikedyn.utils.paths import ROOT


@pytest.mark.parametrize(
    ("given", "passed"),
    [
        (["--profile", "profiles/slurm"], ["--profile", f"{ROOT}/profiles/slurm"]),
        (["--profile=profiles/slurm"], [f"--profile={ROOT}/profiles/slurm"]),
        (["--profile", "profiles/sbatch"], ["--profile", "profiles/sbatch"]),
        (["--profile", "config"], ["--profile", "config"]),
    ],
)
def test_run_finds_our_profiles_and_leaves_the_cores_to_them(given, passed, tmp_path, monkeypatch):
    (tmp_path / "profiles/sbatch").mkdir(parents=True)  # the user's own
    monkeypatch.chdir(tmp_path)
    command = []
    monkeypatch.setattr(os, "execv", lambda program, arguments: command.extend(arguments))
    cli.run(given)
    assert command[3:] == ["--snakefile", str(ROOT / "Snakefile"), *passed]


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
def test_sbatch_profile_reads_the_queue(answer, status):
    with (ROOT / "profiles/sbatch/config.yaml").open() as file:
        profile = ProfileConfigFileParser().parse(file)
    script = f"squeue() {{ echo {answer}; }}; {profile['cluster-generic-status-cmd']} '7'"
    assert subprocess.check_output(script, shell=True, text=True) == f"{status}\n"

"""A copy of the project that holds only a toy and the quickest experiment, for Snakemake to run."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from spikedyn.utils.paths import ROOT

PARTS = "Snakefile", "config", "data/published", "profiles", "rules", "src"


class Project:
    def __init__(self, root):
        self.root = root

    def start(
        self,
        *arguments,
        program="spikedyn.pipeline.cli",
        python=sys.executable,
        first="",
        **options,
    ):
        """The ``spikedyn`` command of this copy, or another program's, after the code `first`."""
        command = [python, "-c", f"{first}\nfrom {program} import main; main()", *arguments]
        environment = {**os.environ, "PYTHONPATH": str(self.root / "src")}
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        return subprocess.Popen(command, env=environment, **pipes, **{"cwd": self.root, **options})

    def call(self, *arguments, **options):
        """The exit status and all that was printed."""
        process = self.start(*arguments, **options)
        output = process.communicate()[0]
        return process.returncode, output

    def run(self, *arguments, cores=2):
        """The names of the rules that ran, or would."""
        status, output = self.call("run", *arguments, "--cores", str(cores), "--verbose")
        assert status == 0, output
        return set(re.findall(r"^(?:local)?rule (\w+):", output, re.M)) - {"all"}

    def append(self, name, text):
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        with (self.root / name).open("a") as file:
            file.write(text)

    def read(self, name):
        return pd.read_parquet(self.root / name)


@pytest.fixture(scope="session")
def copy_project(tmp_path_factory):
    def copy(experiment):
        root = tmp_path_factory.mktemp("project")
        for name in PARTS:
            (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, root / name)
        (root / "rules/downloads.smk").write_text("")  # its experiment is about to go
        for params in list(root.glob("src/spikedyn/experiments/*/*/params.py")):
            if params.parent.name != experiment:
                shutil.rmtree(params.parent)
        return Project(root)

    return copy


@pytest.fixture(scope="session")
def finished(copy_project):
    project = copy_project("pade_error")
    shutil.copytree(Path(__file__).with_name("toy"), project.root / "src/spikedyn/experiments/toy")
    project.append("src/spikedyn/toy_outer.py", "from .toy_inner import SCALE\n")
    project.append("src/spikedyn/toy_inner.py", "SCALE = 1\n")
    project.run()
    return project


@pytest.fixture
def project(finished, tmp_path):
    return Project(shutil.copytree(finished.root, tmp_path / "l'été d'un projet"))

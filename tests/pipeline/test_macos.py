"""The pipeline without a fork server, ``prctl`` or I/O counters. Linux pretends to be macOS."""

import re
import shutil
import sys
from types import SimpleNamespace

import pandas as pd
import pytest

from spikedyn.pipeline.jobs import process
from spikedyn.utils.paths import ROOT

pytestmark = pytest.mark.xdist_group("launcher")
TRIALS = "results/standard/toy/trials.parquet"


@pytest.fixture
def mac(project, monkeypatch):
    if sys.platform == "linux":
        shutil.copy(ROOT / "tests/platforms/sitecustomize.py", project.root / "src")
        monkeypatch.setenv("PRETEND", "darwin")
    return project


def test_a_run_gives_the_same_table_and_no_warning(mac):
    status, output = mac.call("run", TRIALS, "--directory", "mac", "--cores", "1")
    assert status == 0, output
    assert not re.search("benchmark|warning", output, re.IGNORECASE), output
    pd.testing.assert_frame_equal(mac.read(f"mac/{TRIALS}"), mac.read(TRIALS))
    logs = mac.root / "mac/logs/standard/simulate_toy_draw"
    assert pd.read_csv(logs / "0.tsv", sep="\t").s[0] > 0
    assert process.logged_seconds((logs / "0.log").read_text()) > 0


def test_a_killed_job_is_explained(mac):
    mac.append("src/spikedyn/experiments/toy/simulate.py", "import os; os.kill(os.getpid(), 9)\n")
    status, output = mac.call("run", TRIALS, "--cores", "1")
    assert status == 1
    assert re.search("killed by SIGKILL.* memory", output), output


@pytest.mark.parametrize(("system", "peak"), [("linux", 300 * 2**10), ("darwin", 300 * 2**20)])
def test_peak_memory_is_read_in_each_systems_unit(monkeypatch, system, peak):
    used = SimpleNamespace(ru_utime=1, ru_stime=0, ru_maxrss=peak)
    monkeypatch.setattr(process, "sys", SimpleNamespace(platform=system))
    monkeypatch.setattr(process.resource, "getrusage", lambda who: used)
    assert "300 MiB" in process.usage()

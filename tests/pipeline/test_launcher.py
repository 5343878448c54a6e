"""Jobs that are forked from a server behave as those with an interpreter of their own."""

import os
import re
import shlex
import signal
import sys
import time

import pandas as pd
import psutil
import pytest

from spikedyn.pipeline import launcher

pytestmark = [
    pytest.mark.xdist_group("launcher"),
    pytest.mark.skipif(sys.platform != "linux", reason="jobs are forked on Linux alone"),
]
TRIALS = "results/standard/toy/trials.parquet"
SPY = """

import os, signal
_draw = draw

def draw(p, trial):
    if Path(f"crash-{trial.condition['kind']}").exists():
        os.kill(os.getpid(), signal.SIGKILL)
    tables = _draw(p, trial)
    np.visits = getattr(np, "visits", 0) + 1
    seen = {"visits": np.visits, "job": os.getpid(), "parent": os.getppid()}
    return tables | {"trials": tables["trials"] | seen | {"unseeded": np.random.random()}}
"""


def test_forked_jobs_share_a_server_and_no_state(project, monkeypatch):
    project.append("src/spikedyn/experiments/toy/simulate.py", SPY)
    rows = {}
    for way in ("forked", "cold"):
        monkeypatch.setenv(launcher.COLD, "1" if way == "cold" else "")
        process = project.start(
            "run", TRIALS, "--directory", way, "--cores", "1", "--config", "toy.shard_size=2"
        )
        output = process.communicate()[0]
        assert process.returncode == 0, output
        rows[way] = found = project.read(f"{way}/{TRIALS}")
        assert (found.job.nunique(), found.unseeded.nunique()) == (3, 6)
        assert found.parent.nunique() == (1 if way == "forked" else 3)
        assert list(found.visits) == [1, 2] * 3
    pd.testing.assert_series_equal(rows["forked"].value, rows["cold"].value)


def test_a_job_that_has_ended_can_be_looked_up_until_it_is_waited_for(tmp_path):
    spec = tmp_path / "spec.json"
    spec.write_text("{}")  # so the job fails at once
    words = [*launcher.JOB, "gather", str(spec), "--local", "--log", str(tmp_path / "log")]
    job = launcher.start(f"exec {shlex.join(words)}", env=dict(os.environ))
    while psutil.Process(job.pid).status() != psutil.STATUS_ZOMBIE:
        time.sleep(0.05)
    time.sleep(0.2)
    assert psutil.pid_exists(job.pid)
    assert job.wait() != 0
    assert not psutil.pid_exists(job.pid)


@pytest.mark.parametrize("cold", ["", "1"], ids=["forked", "cold"])
def test_a_killed_job_fails_alone_and_is_explained(project, monkeypatch, cold):
    monkeypatch.setenv(launcher.COLD, cold)
    project.append("src/spikedyn/experiments/toy/simulate.py", SPY)
    (project.root / "calls").unlink()
    (project.root / "crash-a").touch()
    status, output = project.call("run", TRIALS, "--cores", "1")
    assert status == 1
    log = (project.root / "logs/standard/simulate_toy_draw/0.log").read_text()
    assert all(re.search("killed by SIGKILL.* memory", text) for text in (output, log))
    assert (project.root / "calls").read_text().split() == ["b0", "b1", "b2"]


def a_failure_is_logged(project):
    logs = project.root.glob(".snakemake/log/*.log")
    return any("Error in rule" in log.read_text() for log in logs)


@pytest.mark.parametrize("after_a_failure", [False, True])
def test_ctrl_c_ends_the_jobs_and_their_servers(project, after_a_failure):
    project.append("src/spikedyn/toy_inner.py", "# edited\n")
    (project.root / "hang-a1").touch()
    if after_a_failure:  # which is also what Snakemake sees if Ctrl-C reaches a job first
        (project.root / "fail-b0").touch()
    process = project.start(
        *("run", TRIALS, "--cores", "2"),
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    try:
        hanging = project.root / "hanging"
        while not hanging.exists() or (after_a_failure and not a_failure_is_logged(project)):
            assert process.poll() is None
            time.sleep(0.1)
        os.killpg(process.pid, signal.SIGINT)
        output = process.communicate(timeout=60)[0]  # which returns once nothing holds its pipe
    finally:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
    assert "Stopped. Finished work is kept" in output
    assert ("the board fell over" in output) == after_a_failure
    assert "Traceback" not in output


@pytest.mark.parametrize(
    ("options", "free"), [([], sys.maxsize), (["--max-jobs-per-timespan", "7/1s"], 7)]
)
def test_local_jobs_have_a_rate_limit_only_if_one_is_asked_for(project, options, free):
    words = [TRIALS, "--force", "--verbose", "--cores", "1", *options]
    _, output = project.call(*words, program="snakemake.cli")
    assert int(re.findall(r"after job selection: .*'_job_count': (\d+)", output)[0]) == free

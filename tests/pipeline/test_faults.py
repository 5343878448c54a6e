"""Kills, damage, full disks and untidy config files."""

import json
import os
import re
import resource
import shlex
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress

import pandas as pd
import pytest

from spikedyn.kit import ConfigError, Step, grid
from spikedyn.pipeline import catalog, config, workflow
from spikedyn.pipeline.config import userfiles
from spikedyn.pipeline.plan import runs
from spikedyn.pipeline.store import locks
from spikedyn.utils.files import recall
from spikedyn.utils.paths import ROOT

pytestmark = pytest.mark.xdist_group("workflow")
TRIALS = "results/standard/toy/trials.parquet"


def contents(folder):
    return {p: (p.read_bytes(), p.stat().st_mtime_ns) for p in folder.rglob("*") if p.is_file()}


def test_a_run_can_be_read_but_not_joined_and_resumes_when_its_scheduler_is_killed(project):
    arguments = TRIALS, "--directory", "fresh"
    fresh = project.root / "fresh"
    fresh.mkdir()
    (fresh / "hang-b1").touch()
    first = project.start("run", *arguments, "--cores", "2", start_new_session=True)
    try:
        deadline = time.monotonic() + 300
        while not ((fresh / "hanging").exists() and list(fresh.glob("logs/*/*/0.tsv"))):
            assert first.poll() is None
            assert time.monotonic() < deadline
            time.sleep(0.1)
        status, output = project.call("run", *arguments)
        assert status == 1
        assert "error: another run is using" in output

        before = contents(fresh / "results")
        reading = *arguments[1:], "--summary", "--config", "toy.offset=1", "--config", "scale=smoke"
        status, output = project.call("toy_table", *reading, program="snakemake.cli")
        assert (status, "hardware:" in output) == (0, False), output
        assert "figures/smoke/toy_table.md" in output
        assert contents(fresh / "results") == before

        first.kill()  # Snakemake alone
        if sys.platform == "linux":
            first.communicate(timeout=60)  # which returns once no job holds its pipe
    finally:
        with suppress(ProcessLookupError):
            os.killpg(first.pid, signal.SIGKILL)
        first.communicate()
    (fresh / "hang-b1").unlink()
    project.run(*arguments)
    assert sorted((fresh / "calls").read_text().split()) == ["a0", "a1", "a2", "b0", "b1", "b2"]
    pd.testing.assert_frame_equal(project.read(f"fresh/{TRIALS}"), project.read(TRIALS))


def test_a_run_waits_for_a_job_that_outlived_the_last(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    script = "from spikedyn.pipeline.store import locks; locks.hold_as_job(); print(); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    environment = {**os.environ, "PYTHONPATH": str(ROOT / "src")}
    with subprocess.Popen([sys.executable, "-uc", script], env=environment, **pipes) as job:
        job.stdout.readline()
        run = threading.Thread(target=locks.hold_folder, daemon=True)
        run.start()
        run.join(0.3)
        waited = run.is_alive()
        job.communicate(b"\n")
    run.join(60)
    assert waited
    assert not run.is_alive()


def test_damaged_files_of_every_kind_are_named_and_recomputed(project):
    (shard,) = project.root.glob("results/.cache/toy/draw.*/1/trials.parquet")
    names = [
        str(shard.relative_to(project.root)),  # which feeds a step, though its table is sound
        "results/standard/pade_error/errors.parquet",
        "figures/standard/fig_6_8.png",
        "figures/standard/.about/toy_table.json",
        "figures/standard/.receipts/index.html.json",
    ]
    expected, picture = project.read(TRIALS), (project.root / names[2]).read_bytes()
    for path in map(project.root.joinpath, [*names, "results/standard/hardware.json"]):
        content = path.read_bytes()
        path.write_bytes(content[:40] + bytes([content[40] ^ 1]) + content[41:])
    (project.root / "results/standard/.keys/claims").write_bytes(b"\xff")
    (project.root / "calls").unlink()
    status, output = project.call("run")
    assert status == 0, output
    assert [name for name in names if f"{name}: damaged" not in output] == []
    assert (project.root / "calls").read_text().split() == ["b0", "b1", "b2"]
    pd.testing.assert_frame_equal(project.read(TRIALS), expected)
    assert (project.root / names[2]).read_bytes() == picture
    assert re.search(r"Claims:\n(.*\d+ reproduced.*\n)+Open figures/standard/index.html\n", output)
    assert output.endswith((project.root / "results/standard/scorecard.txt").read_text())
    assert "rule " not in output


def test_touch_leaves_a_stale_figure_stale(project):
    project.append("src/spikedyn/experiments/toy/plot.py", "# restyled\n")
    project.run("fig_6_8")  # which flags the other figure, and does not draw it
    project.run("--touch")
    assert project.run("--dry-run") == {"toy_table", "report"}


def test_a_write_that_finds_no_room_is_explained_and_spoils_nothing(project):
    def small_files_only():  # fails a write part of the way through, as a full disk does
        resource.setrlimit(resource.RLIMIT_FSIZE, (30_000, 30_000))

    expected = project.read("results/standard/pade_error/errors.parquet")
    arguments = "run", "fig_6_8", "--config", "pade_error={points: 900}"
    status, output = project.call(*arguments, preexec_fn=small_files_only)
    assert status == 1
    assert "File too large" in output
    assert not list(project.root.rglob("*.tmp"))
    assert not any(rule.startswith("simulate") for rule in project.run("fig_6_8"))
    pd.testing.assert_frame_equal(
        project.read("results/standard/pade_error/errors.parquet"), expected
    )


def test_a_folder_that_cannot_be_written_is_named(project):
    # Permissions do not stop root, so a file stands in the folder's way.
    (project.root / "results/smoke").touch()
    status, output = project.call("run", "--config", "scale=smoke")
    assert status == 1
    assert output.splitlines()[-1].startswith("error: results/smoke")
    assert "Traceback" not in output


def test_an_untidy_config_file_gives_the_same_results(project):
    text = 'scale: Standard\r\nseed: "0"\r\ntoy:\r\n  trials: "3"\r\n  offset: 0e-3\r\n'
    (project.root / "mine.yaml").write_bytes(text.encode("utf-8-sig"))
    assert project.run("--dry-run", "--configfile", "mine.yaml") == {"report"}  # for its commands


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("seed: 1".encode("utf-16"), "not UTF-8"),
        ("seed: 1 # é".encode("cp1252"), "not UTF-8"),
        (b"seed=1", "lines such as"),
        ("a: 1\nseed:\xa01\nb: 2".encode(), "no-break space"),
        (b"delay:\n\ttau: 1", "line 2: a tab"),
        (b"delay:\n  tau: 1\n  tau: 2", r"line 3: delay\.tau is given twice"),
    ],
)
def test_a_faulty_config_file_is_explained(tmp_path, content, message):
    (tmp_path / "mine.yaml").write_bytes(content)
    with pytest.raises(ConfigError, match=rf"mine\.yaml.*{message}"):
        userfiles.check(tmp_path / "mine.yaml")


@pytest.mark.parametrize("key", ["trials", "neurons"])
def test_a_size_past_the_limit_is_refused(key):
    with pytest.raises(ConfigError, match=rf"delay\.{key}: should be less than or equal to"):
        config.load({"delay": {key: 10**9}})


@pytest.mark.parametrize(
    ("shard_size", "message"), [(1, "30,000 jobs"), (0, "2,000,000 trials")], ids=["jobs", "trials"]
)
def test_a_step_with_too_much_work_is_refused(monkeypatch, shard_size, message):
    conditions = grid(x=range(3 if shard_size else 200))
    step = Step("many", ["t"], conditions=conditions, trials=10_000, shard_size=shard_size)
    monkeypatch.setattr(catalog.load("delay", "params"), "steps", lambda p: [step])
    with pytest.raises(ConfigError, match=f"delay: its step many would have {message}"):
        runs.bind({"delay": None}, config.Settings(), ())


def test_a_job_spec_of_any_size_leaves_the_command_short(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(workflow, "_call", workflow._Call(purpose="run"))
    spec = {"shards": [f"results/.cache/force/{i}/trials.parquet" for i in range(10_000)]}
    line = workflow.command("gather", lambda: spec)(None, None)
    assert len(line) < 1000
    assert recall(shlex.split(line)[-2], json.load)["shards"] == spec["shards"]

"""Kills, damage, full disks and untidy config files."""

import os
import resource
import signal
import time

import pandas as pd
import pytest

from spikedyn.kit import ConfigError
from spikedyn.pipeline import config
from spikedyn.pipeline.config import userfiles

pytestmark = pytest.mark.xdist_group("workflow")
TRIALS = "results/standard/toy/trials.parquet"


def test_a_second_run_is_refused_and_a_killed_one_resumes(project):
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
        time.sleep(1)  # for Snakemake to note that shard 0 has ended
    finally:
        os.killpg(first.pid, signal.SIGKILL)
        first.communicate()
    (fresh / "hang-b1").unlink()
    project.run(*arguments)
    assert sorted((fresh / "calls").read_text().split()) == ["a0", "a1", "a2", "b0", "b1", "b2"]
    pd.testing.assert_frame_equal(project.read(f"fresh/{TRIALS}"), project.read(TRIALS))


def test_damaged_files_are_named_and_recomputed(project):
    expected = project.read(TRIALS)
    (shard,) = project.root.glob("results/.cache/toy/draw.*/1/trials.parquet")
    for path in (project.root / TRIALS, shard):
        path.write_bytes(path.read_bytes()[:300])
    (project.root / "calls").unlink()
    status, output = project.call("run", "toy_table")
    assert status == 0
    assert f"{TRIALS}: damaged" in output
    assert f"{shard.relative_to(project.root)}: damaged" in output
    assert (project.root / "calls").read_text().split() == ["b0", "b1", "b2"]
    pd.testing.assert_frame_equal(project.read(TRIALS), expected)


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

import subprocess
import sys
import time
from unittest import mock

import psutil
import pytest

from spikedyn.hardware import boards


@pytest.mark.parametrize(("board", "sdk"), boards.SDKS.items())
def test_without_an_sdk_nothing_is_started(board, sdk, monkeypatch):
    monkeypatch.setitem(sys.modules, sdk, None)
    monkeypatch.delattr(subprocess, "Popen")
    assert boards.probe(board, 60) == (False, f"{sdk} is not installed")


def test_a_working_loihi_is_found(install):
    install("nxsdk")
    assert boards.probe("loihi", 600) == (True, "a test network ran")


def test_an_sdk_whose_board_fails_is_not_enough(install):
    install("nengo_brainstorm", "fails_after = 0")
    reason = "a test network failed: OSError: the board stopped answering"
    assert boards.probe("braindrop", 600) == (False, reason)


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ("raise OSError('no\\ndriver')", "nxsdk does not import: OSError: no driver"),
        ("raise SystemExit(0)", "nxsdk ended the test's process with status 0"),
        ("import os; print('passed'); os._exit(3)", "nxsdk ended the test's process with status 3"),
    ],
)
def test_a_broken_sdk_gives_its_reason(install, source, reason):
    install("nxsdk", source=source)
    assert boards.probe("loihi", 600) == (False, reason)


@pytest.mark.parametrize(("board", "sdk"), boards.SDKS.items())
def test_a_hanging_sdk_is_given_up(install, board, sdk):
    install(sdk, source="import time; time.sleep(600)")
    assert boards.probe(board, 0.3) == (False, f"{sdk} did not finish a test network in 0.3 s")


def test_a_board_behind_a_queue_is_busy_and_its_client_is_asked_to_leave(install, tmp_path):
    """The time limit here starts once the SDK has imported, however loaded the machine is."""
    ready, left = tmp_path / "ready", tmp_path / "left"
    install(
        "nengo_brainstorm",
        source=f"""import pathlib, signal, time
signal.signal(signal.SIGTERM, lambda *_: pathlib.Path({str(left)!r}).touch())
def add_params(network):
    pathlib.Path({str(ready)!r}).touch()
    time.sleep(600)""",
    )
    wait = subprocess.Popen.wait

    def wait_once_queued(process, seconds=None):
        while process.poll() is None and not ready.exists():
            time.sleep(0.05)
        return wait(process, seconds)

    with mock.patch.object(subprocess.Popen, "wait", wait_once_queued):
        found = boards.probe("braindrop", 0.1)
    assert (found.available, found.busy, left.exists()) == (False, True, True)


def test_processes_that_the_sdk_starts_do_not_outlive_the_probe(install, tmp_path):
    pid = tmp_path / "pid"
    install(
        "nxsdk",
        source=f"""import pathlib, subprocess
pathlib.Path({str(pid)!r}).write_text(str(subprocess.Popen(["sleep", "600"]).pid))
raise OSError""",
    )
    boards.probe("loihi", 600)

    def running():
        try:
            return psutil.Process(int(pid.read_text())).status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    deadline = time.monotonic() + 20
    while running() and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not running()


def test_an_unknown_board_is_named():
    with pytest.raises(ValueError, match="spinnaker"):
        boards.probe("spinnaker", 1)

"""Whether a board can be used. Its SDK may hang or crash, so it is tried in another process."""

import os
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

SDKS = {"loihi": "nxsdk", "braindrop": "nengo_brainstorm"}
"""The module that drives each board."""
PASSED = "passed"


class Outcome(NamedTuple):
    """Whether a board can be used, and how that is known."""

    available: bool
    reason: str


def installed(board: str) -> bool:
    """Whether the board's SDK is on the path. It is not imported."""
    if board not in SDKS:
        raise ValueError(f"board: must be one of {', '.join(SDKS)}, got {board!r}")
    return find_spec(SDKS[board]) is not None


def probe(board: str, seconds: float) -> Outcome:
    """Try a tiny network on ``loihi`` or ``braindrop``, giving up after `seconds`.

    Without the board's SDK, no process is started and nothing is contacted.
    """
    if not installed(board):
        return Outcome(False, f"{SDKS[board]} is not installed")
    with tempfile.TemporaryDirectory() as folder:
        # A file, since the SDK may print anything, and its own children may hold a pipe open.
        report = Path(folder, "report")
        status = _run(["-m", "spikedyn.hardware.selftest", board, str(report)], seconds)
        verdict = report.read_text(encoding="utf-8") if report.exists() else ""
    if status == 0 and verdict == PASSED:
        return Outcome(True, "a test network ran")
    if verdict not in ("", PASSED):
        return Outcome(False, verdict)
    if status is None:
        return Outcome(False, f"{SDKS[board]} did not finish a test network in {seconds:g} s")
    return Outcome(False, f"{SDKS[board]} ended the test's process with status {status}")


def _run(arguments: list[str], seconds: float) -> int | None:
    """Python's exit status, or None if time ran out. Nothing that it started outlives the call."""
    path = [str(Path(__file__).resolve().parents[2]), os.environ.get("PYTHONPATH")]
    process = subprocess.Popen(
        [sys.executable, "-P", *arguments],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, path))},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    try:
        return process.wait(seconds)
    except subprocess.TimeoutExpired:
        return None
    finally:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()

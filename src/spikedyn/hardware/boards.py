"""Whether a board can be used. Its SDK may hang or crash, so it is tried in another process."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

from spikedyn.hardware import worker
from spikedyn.hardware.worker import PASSED, SDKS, WAITING

_BUSY = "busy: "
_HERE = Path(__file__).resolve().parent


class Outcome(NamedTuple):
    """Whether a board can be used, and how that is known."""

    available: bool
    reason: str

    @property
    def busy(self) -> bool:
        """Whether the SDK imported but the test ran out of time, as it does behind a queue."""
        return self.reason.startswith(_BUSY)


def installed(board: str) -> bool:
    """Whether the board's SDK is on the path. It is not imported."""
    if board not in SDKS:
        raise ValueError(f"board: must be one of {', '.join(SDKS)}, got {board!r}")
    return find_spec(SDKS[board]) is not None


def probe(board: str, seconds: float, python: str = "") -> Outcome:
    """Try a tiny network on ``loihi`` or ``braindrop``, giving up after `seconds`.

    `python` is the interpreter that has the SDK. With none, and no SDK in this one, no process
    is started and nothing is contacted.
    """
    if not installed(board) and not python:
        return Outcome(False, f"{SDKS[board]} is not installed")
    with staged(python) as (folder, command, options):
        # The verdict comes in a file, since the SDK may print anything or hold a pipe open.
        report = folder / "report"
        try:
            status = _run([*command, board, str(report)], options, seconds)
        except OSError as error:
            return Outcome(False, f"cannot start {python}: {error.strerror}")
        verdict = report.read_text(encoding="utf-8") if report.exists() else ""
    if status == 0 and verdict == PASSED:
        return Outcome(True, "a test network ran")
    if verdict not in ("", WAITING, PASSED):
        return Outcome(False, verdict)
    if status is None:
        state = _BUSY if verdict else ""
        return Outcome(
            False, f"{state}{SDKS[board]} did not finish a test network in {seconds:g} s"
        )
    return Outcome(False, f"{SDKS[board]} ended the test's process with status {status}")


@contextmanager
def staged(python: str) -> Iterator[tuple[Path, list[str], dict[str, Any]]]:
    """A temporary folder with a copy of the worker, its command, and the options to start it with.

    The interpreter sees no other code of ours, because it may be too old to import that code.
    """
    python = os.path.expanduser(python) or sys.executable
    # Links are not followed, since that would take the interpreter out of its virtual environment.
    python = os.path.abspath(shutil.which(python) or python)
    inherited = [Path(p).resolve() for p in os.environ.get("PYTHONPATH", "").split(os.pathsep) if p]
    with tempfile.TemporaryDirectory() as name:
        package = Path(name, "spikedyn", "hardware")
        for file in worker.FILES:
            (package / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(_HERE / file, package / file)
        for folder in list(Path(name).glob("spikedyn/**/")):
            (folder / "__init__.py").touch()
        paths = {
            "PYTHONPATH": [name, *(str(p) for p in inherited if p != _HERE.parents[1])],
            "PATH": [os.path.dirname(python), os.environ.get("PATH", os.defpath)],
        }
        environment = os.environ | {key: os.pathsep.join(parts) for key, parts in paths.items()}
        options = {"env": environment, "cwd": name, "stdin": subprocess.DEVNULL}
        yield Path(name), [python, "-m", worker.__name__], options


def _run(command: list[str], options: dict[str, Any], seconds: float) -> int | None:
    """Run a command, and then end its children. Return its status, or None if time ran out."""
    silent: dict[str, Any] = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen(command, start_new_session=True, **options, **silent)
    try:
        return process.wait(seconds)
    except subprocess.TimeoutExpired:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGTERM)  # lets a scheduler's client leave its queue
        time.sleep(0.5)
        return None
    finally:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()

"""Choosing the boards that a run uses. The choice is made once, before any job, and is stored."""

import json
import math
import os
import shutil
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import BinaryIO

from spikedyn.hardware import boards
from spikedyn.hardware.boards import Outcome
from spikedyn.kit import ConfigError
from spikedyn.pipeline.config import Settings
from spikedyn.utils.files import atomic, recall

_TIMEOUT = "SPIKEDYN_BOARD_TIMEOUT"
_KEPT = "; keeping its stored results"
_FALLBACKS = {
    "loihi": "the Loihi emulator",
    "braindrop": "the Loihi emulator in Table 7.1, and a model of Braindrop in the figures",
}
_WAIT = f"a higher {_TIMEOUT} waits longer"


def survey(settings: Settings, keep: bool = True) -> dict[str, Outcome]:
    """The outcome for each board. With ``hardware=require``, a missing one is a `ConfigError`.

    With `keep`, a board that has results here stays in use, even if it does not answer today.
    """
    if settings.hardware == "emulator":
        return dict.fromkeys(boards.SDKS, Outcome(False, "not tried, as hardware=emulator"))
    seconds, outcomes = _time_limit(), {}
    pythons = {board: _interpreter(settings, board) for board in boards.SDKS}
    for board, python in pythons.items():
        if python or boards.installed(board):
            _say(f"trying {boards.SDKS[board]} for up to {seconds:g} s")
        outcomes[board] = boards.probe(board, seconds, python)
    missing = {board: found for board, found in outcomes.items() if not found.available}
    if missing and settings.hardware == "require":
        reasons = " and ".join(_absence(board, found) for board, found in missing.items())
        raise ConfigError(f"hardware: require, but {reasons}; hardware=auto allows stand-ins")
    for board, found in missing.items():
        if keep and any(_record_of(settings.label).parent.glob(f"*/{board}_errors.parquet")):
            outcomes[board] = Outcome(True, found.reason + _KEPT)
    return outcomes


def announce(outcomes: Mapping[str, Outcome]) -> None:
    """Say what will run in each board's place, and why."""
    for board, found in outcomes.items():
        if found.reason.endswith(_KEPT):
            today = Outcome(False, found.reason.removesuffix(_KEPT))
            _say(
                f"{_absence(board, today)}{_KEPT}. A job that needs the board will "
                f"{'wait' if found.busy else 'fail'}; hardware=emulator draws stand-ins instead"
            )
        elif found.available:
            _say(f"using the {board.title()} board ({found.reason})")
        else:
            _say(f"{_absence(board, found)}; using {_FALLBACKS[board]}")


def record(outcomes: Mapping[str, Outcome], settings: Settings) -> None:
    """Keep the outcomes beside the results. The file is not touched if they are unchanged."""
    path = _record_of(settings.label)
    content = {board: found._asdict() for board, found in outcomes.items()}
    text = (json.dumps(content, indent=2) + "\n").encode()
    if not path.is_file() or path.read_bytes() != text:
        with atomic(path) as temporary:
            temporary.write_bytes(text)


def recorded(scale: str, directory: Path) -> list[str]:
    """The boards that the last run in `directory` used."""
    return recall(directory / _record_of(scale), _available) or []


def _available(record: BinaryIO) -> list[str]:
    outcomes = json.load(record)
    return [board for board in boards.SDKS if outcomes[board]["available"]]


def _record_of(scale: str) -> Path:
    return Path("results", scale, "hardware.json")


def _absence(board: str, found: Outcome) -> str:
    if found.busy:
        return f"the {board.title()} board is {found.reason} ({_WAIT})"
    return f"no {board.title()} board ({found.reason})"


def _interpreter(settings: Settings, board: str) -> str:
    python = getattr(settings, f"{board}_python")
    if python and not shutil.which(os.path.expanduser(python)):
        raise ConfigError(f"{board}_python: should be a Python interpreter's path, got {python!r}")
    return python


def _say(line: str) -> None:
    print(f"hardware: {line}", file=sys.stderr, flush=True)


def _time_limit() -> float:
    text = os.environ.get(_TIMEOUT) or "60"
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < math.inf:
        raise ConfigError(f"{_TIMEOUT}: should be a positive number of seconds, got {text!r}")
    return seconds

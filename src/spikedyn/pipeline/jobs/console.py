"""A job's output goes to its log; only progress and failures reach the terminal as well."""

import os
import sys
import time
from datetime import timedelta
from pathlib import Path
from typing import TextIO

_terminals: list[TextIO] = []


def divert(log: Path) -> None:
    """Send all output, that of compiled libraries too, to `log`."""
    with log.open("w") as file:
        _terminals.append(os.fdopen(os.dup(2), "w"))
        os.dup2(file.fileno(), 1)
        os.dup2(file.fileno(), 2)


def announce(line: str) -> None:
    """Print to the terminal and the log."""
    for stream in (*_terminals, sys.stderr):
        print(line, file=stream, flush=True)


class Progress:
    """Announces the share done once an `interval`, in lines, since jobs share a screen."""

    def __init__(self, label: str, interval: float = 30.0) -> None:
        self.label, self.interval = label, interval
        self.started = self.reported = time.monotonic()

    def __call__(self, share: float) -> None:
        now = time.monotonic()
        if now - self.reported >= self.interval:
            self.reported = now
            announce(
                f"{self.label}: {share:.0%} after {timedelta(seconds=round(now - self.started))}"
            )

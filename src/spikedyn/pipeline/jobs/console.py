"""A job's output goes to its log; only progress, warnings and failures reach the terminal too."""

import logging
import os
import signal
import sys
import time
from contextlib import suppress
from datetime import timedelta
from pathlib import Path
from typing import TextIO

from spikedyn.utils.files import atomic

UNDER_BAR = "_SPIKEDYN_BAR"
"""Set in the environment while ``spikedyn run`` shows its bar."""

_CRASH = "so compiled code has crashed; the log shows where"
_CAUSES = {
    signal.SIGKILL: "most likely because it ran out of memory; use fewer --cores or smaller "
    "sizes, or on a cluster raise its mem_mb with --set-resources",
    signal.SIGTERM: "which a cluster sends when a job is cancelled or reaches its runtime",
    signal.SIGXCPU: "because it reached the limit on CPU time; see `ulimit -t`",
    signal.SIGBUS: "most likely because it ran out of memory or of disk space",
    **dict.fromkeys([signal.SIGABRT, signal.SIGFPE, signal.SIGILL, signal.SIGSEGV], _CRASH),
}

_terminals: list[TextIO] = []
_shares: list[Path] = []


def divert(log: Path) -> None:
    """Send all output, that of compiled libraries too, to `log`."""
    with log.open("w") as file:
        _terminals.append(os.fdopen(os.dup(2), "w"))
        os.dup2(file.fileno(), 1)
        os.dup2(file.fileno(), 2)
    if UNDER_BAR in os.environ:
        _shares.append(share_file(log))
    logging.getLogger("spikedyn").addHandler(_Announcer(logging.WARNING))


def share_file(log: Path) -> Path:
    """Where the job that writes `log` tells the bar how far it is."""
    return log.with_name(f".{log.stem}.share")


def clear_line(stream: TextIO) -> None:
    """Erase the progress bar, so that a message can take its line. The bar redraws itself."""
    if UNDER_BAR in os.environ and stream.isatty():
        stream.write("\r\033[K")


def announce(line: str) -> None:
    """Print to the terminal, if it is still there, and the log."""
    for terminal in _terminals:
        with suppress(OSError):
            clear_line(terminal)
            print(line, file=terminal, flush=True)
    print(line, file=sys.stderr, flush=True)


def explain_signal(code: int, log: Path) -> None:
    """If a job's exit code means that a signal killed it, say so in its log and on the terminal."""
    if code >= 0 or -code in (signal.SIGINT, signal.SIGALRM):  # those two mean Ctrl-C
        return
    names = {number.value: number.name for number in signal.Signals}
    cause = _CAUSES.get(-code, "which came from outside the run")  # type: ignore[call-overload]
    line = f"error: the job was killed by {names.get(-code, f'signal {-code}')}, {cause}"
    with suppress(OSError), log.open("a") as file:
        print(line, file=file)
    clear_line(sys.stderr)
    print(f"{line} (details in {log})", file=sys.stderr, flush=True)


class _Announcer(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        announce(record.getMessage())


class Progress:
    """Reports how far a job is: to the progress bar, or else in a line every `interval` seconds."""

    def __init__(self, label: str, interval: float = 30.0) -> None:
        self.label, self.interval = label, 1.0 if _shares else interval
        self.started = self.reported = time.monotonic()

    def __call__(self, share: float) -> None:
        now = time.monotonic()
        if now - self.reported < self.interval:
            return
        self.reported = now
        for path in _shares:
            with atomic(path) as temporary:
                temporary.write_text(f"{share:.4f}")
        if not _shares:
            elapsed = timedelta(seconds=round(now - self.started))
            announce(f"{self.label}: {share:.0%} after {elapsed}")

"""Starts local jobs by forking them from servers that have the libraries loaded.

Snakemake still formats, logs, benchmarks and stops each command. Only its call of `Popen` is
replaced, and only for a command that is nothing but one of our jobs.
"""

import atexit
import json
import os
import re
import shlex
import signal
import subprocess
import sys
from collections import defaultdict
from contextlib import suppress
from multiprocessing import Pipe
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from spikedyn.utils.files import recall

COLD = "SPIKEDYN_COLD_JOBS"
"""If this variable is set, each job starts an interpreter of its own, as it does on a cluster."""
JOB = [sys.executable, "-m", "spikedyn.pipeline.jobs"]

_PLAIN = re.compile(rf"(?:set -euo pipefail; *)?exec {re.escape(shlex.join(JOB))} (.* --local .*)")
_idle: dict[str, list["_Server"]] = defaultdict(list)  # by all that a job inherits


def install() -> None:
    """Have Snakemake start our jobs through `start`. Only on Linux is it safe to fork."""
    if hasattr(os, "memfd_create") and sys.platform == "linux" and not os.environ.get(COLD):
        replaced = SimpleNamespace(**{**vars(subprocess), "Popen": start})
        vars(sys.modules["snakemake.shell"])["sp"] = replaced


def start(command: str, **options: Any) -> "subprocess.Popen[Any] | Forked":
    """`subprocess.Popen`, for a shell's command line."""
    plain = _PLAIN.fullmatch(command)
    words = shlex.split(plain[1]) if plain else []
    order = recall(Path(words[1]), json.load) if words else None
    if order is None:
        return subprocess.Popen(command, **options)
    threads, env = order.get("threads", 1), options["env"]
    pool = _idle[json.dumps([threads, env, os.getcwd()], sort_keys=True)]
    with suppress(IndexError, EOFError, OSError):  # none is idle, or this one was killed
        return Forked(pool.pop(), words, pool)
    try:
        return Forked(_Server(threads, env), words, pool)
    except (EOFError, OSError):
        raise subprocess.CalledProcessError(1, command) from None


class _Server:
    """A `jobs.server`, and the connection to it."""

    def __init__(self, threads: int, env: dict[str, str]) -> None:
        self.connection, theirs = Pipe()
        with theirs:
            command = [*JOB[:2], f"{JOB[2]}.server", str(theirs.fileno()), str(threads)]
            self.process = subprocess.Popen(command, env=env, pass_fds=[theirs.fileno()])
        atexit.register(self.process.wait)
        atexit.register(self.connection.close)


class Forked:
    """A running job, with as much of `subprocess.Popen` as Snakemake uses."""

    def __init__(self, server: _Server, words: list[str], pool: list[_Server]) -> None:
        self._server, self._pool = server, pool
        server.connection.send(words)
        self.pid: int = server.connection.recv()

    def wait(self) -> int:
        """The exit code. A job does not outlive its server."""
        try:
            self._server.connection.send(None)
            code: int = self._server.connection.recv()
        except (EOFError, OSError):
            return self._server.process.wait() or 1
        self._pool.append(self._server)
        return code

    def kill(self, signal_number: int = signal.SIGKILL) -> None:
        """Stop the job at once."""
        with suppress(ProcessLookupError):
            os.kill(self.pid, signal_number)

    def terminate(self) -> None:
        """Ask the job to stop."""
        self.kill(signal.SIGTERM)

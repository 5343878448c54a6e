"""Starts local jobs by forking them from servers that have the libraries loaded.

Snakemake still formats, logs, benchmarks and stops each command. `start` takes the place of its
`subprocess.Popen`, and passes on every command that is not one of our jobs.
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
from typing import Any

from spikedyn.pipeline import snakemake_internals
from spikedyn.pipeline.jobs import console
from spikedyn.utils.files import recall

COLD = "SPIKEDYN_COLD_JOBS"
"""If this variable is set, each job starts an interpreter of its own, as it does on a cluster."""
# With -P, a file such as signal.py in the working folder cannot take a library's place.
JOB = [sys.executable, "-P", "-m", "spikedyn.pipeline.jobs"]

_PLAIN = re.compile(rf"(?:set -euo pipefail; *)?exec {re.escape(shlex.join(JOB))} (.* --local .*)")
_idle: dict[str, list["_Server"]] = defaultdict(list)  # by threads, environment and folder


def install() -> None:
    """Have Snakemake start our jobs through `start`. Only on Linux is it safe to fork."""
    if hasattr(os, "memfd_create") and sys.platform == "linux" and not os.environ.get(COLD):
        snakemake_internals.replace_popen(start)
    snakemake_internals.accept_unmeasured_jobs()


def start(command: Any, *others: Any, **options: Any) -> "subprocess.Popen[Any] | Forked":
    """`subprocess.Popen`, except that the shell command of one of our jobs is forked."""
    plain = _PLAIN.fullmatch(str(command))
    words = shlex.split(plain[1]) if plain else []
    spec = recall(Path(words[1]), json.load) if words else None
    if spec is None:
        return subprocess.Popen(command, *others, **options)
    threads, env = spec.get("threads", 1), options.get("env") or dict(os.environ)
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
            command = [*JOB[:-1], f"{JOB[-1]}.server", str(theirs.fileno()), str(threads)]
            self.process = subprocess.Popen(command, env=env, pass_fds=[theirs.fileno()])
        atexit.register(self.process.wait)
        atexit.register(self.connection.close)


class Forked:
    """A running job, with as much of `subprocess.Popen` as Snakemake uses."""

    def __init__(self, server: _Server, words: list[str], pool: list[_Server]) -> None:
        self._server, self._pool = server, pool
        self._log: Path | None = Path(words[words.index("--log") + 1])
        server.connection.send(words)
        self.pid: int = server.connection.recv()

    def wait(self) -> int:
        """The exit code. A job does not outlive its server."""
        try:
            self._server.connection.send(None)
            code: int = self._server.connection.recv()
        except (EOFError, OSError):
            code = self._server.process.wait() or 1
        if code == 0:
            self._pool.append(self._server)
        else:
            self._server.connection.close()  # it may have loaded code that was being edited
        if self._log:
            console.explain_signal(code, self._log)
        return code

    def kill(self, signal_number: int = signal.SIGKILL) -> None:
        """Stop the job at once."""
        self._log = None  # Snakemake has stopped it, so there is nothing to explain
        with suppress(ProcessLookupError):
            os.kill(self.pid, signal_number)

    def terminate(self) -> None:
        """Ask the job to stop."""
        self.kill(signal.SIGTERM)

"""File locks that keep a second run, and the jobs of a killed one, out of a working folder."""

import fcntl
import os
import sys
from contextlib import suppress
from pathlib import Path

from spikedyn.kit import PipelineError
from spikedyn.pipeline import snakemake_internals

_held: set[Path] = set()


def hold_folder(alone: bool = True) -> None:
    """Hold the working folder until this process ends, however it ends.

    Unless ours is the only workflow here (`alone`), Snakemake's own locks are left as they are.
    """
    if Path.cwd() in _held:
        return
    try:
        fcntl.flock(_open("spikedyn.lock"), fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise PipelineError(
            f"another run is using {Path.cwd()}; wait for it, or give this one a --directory"
        ) from None
    except OSError as error:
        if error.filename:
            raise
        return  # a file system without locks, where Snakemake's own must serve
    _held.add(Path.cwd())
    if alone:  # Snakemake's lock outlives a killed run. We hold the folder, so any left is stale.
        snakemake_internals.remove_locks()
    _wait_for_jobs()


def hold_as_job() -> None:
    """Make any later run wait until this process, and those that it forks, have ended."""
    with suppress(OSError):
        fcntl.flock(_open("jobs.lock"), fcntl.LOCK_SH)


def _wait_for_jobs() -> None:
    descriptor = _open("jobs.lock")
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        print("Waiting for the jobs of a run that was killed.", file=sys.stderr, flush=True)
        fcntl.flock(descriptor, fcntl.LOCK_EX)
    finally:
        os.close(descriptor)


def _open(name: str) -> int:
    Path(".snakemake").mkdir(exist_ok=True)
    return os.open(f".snakemake/{name}", os.O_CREAT | os.O_RDWR, 0o666)

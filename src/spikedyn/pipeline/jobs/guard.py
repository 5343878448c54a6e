"""Keeps a job from storing anything once its code or data differs from what its key was made of.

The guard is a Python audit hook. It checks the job's files before every write and every rename, so
it covers finished trials, checkpoints and compiled code without any help from the job.
"""

import os
import sys
from collections.abc import Mapping
from typing import Any

from spikedyn.kit import PipelineError
from spikedyn.pipeline import fingerprints
from spikedyn.pipeline.fingerprints import SOURCE_READ, Fingerprint

_WRITING = os.O_WRONLY | os.O_RDWR


class Guard:
    """Watches the files in the scheduler's `record` for the rest of this process.

    A simulation's record has just the modules of its key, and with `all_modules` each is watched.
    Other jobs share one record, and answer only for the modules that they read.
    """

    def __init__(self, record: Mapping[str, Any], all_modules: bool) -> None:
        self._expected = {name: Fingerprint(*fields) for name, fields in record.items()}
        self._watched = {
            name: found.stamp
            for name, found in self._expected.items()
            if all_modules or found.kind != "module"
        }
        self._changed = ""

    def start(self) -> None:
        """Raise a `PipelineError` if anything has changed already, and otherwise begin to watch."""
        fingerprints.expected.update(self._expected)
        for name, found in self._expected.items():
            if found.kind == "package" and fingerprints.installed(name.split()[1]) != found:
                self._fail(name)
        for module in list(fingerprints.recorded):  # a fork server loaded these before the job
            self._check_source(module)
        self.check(starting=True)
        sys.addaudithook(self._hook)

    def check(self, starting: bool = False) -> None:
        """Raise a `PipelineError` if the job may have read anything that its key does not cover.

        A file that was saved again with its old contents passes only if the job cannot have read it
        in between. That is so before the job starts, and for a module that is already in memory.
        """
        if self._changed:
            self._fail(self._changed)
        for name, before in self._watched.items():
            found = self._expected[name]
            if (now := fingerprints.stamp(found.path)) == before:
                continue
            harmless = (starting or name in sys.modules) and os.path.isfile(found.path)
            if not harmless or fingerprints.sha256(found.path) != found.digest:
                self._fail(name)
            self._watched[name] = now

    def _check_source(self, module: str) -> None:
        found = self._expected.get(module)
        if found and found.digest != fingerprints.recorded[module].digest:
            self._fail(module)

    def _hook(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "os.rename" or (event == "open" and arguments[2] & _WRITING):
            self.check()
        elif event == SOURCE_READ:
            self._check_source(arguments[0])

    def _fail(self, name: str) -> None:
        self._changed = name  # so the job still fails if its own code swallows the error
        found = self._expected[name]
        what = f"{name} was reinstalled" if found.kind == "package" else f"{found.path} changed"
        raise PipelineError(
            f"{what} after the run began, so this job stored no result; run the same command again"
        )

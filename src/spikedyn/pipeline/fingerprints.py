"""A record of each module, data file and installed package that this process has hashed or loaded.

The scheduler makes the cache keys from this record, and hands it to the jobs. `jobs.guard` then
stops a job whose code or data is no longer what the record says.
"""

import hashlib
import os
import re
import sys
from collections.abc import Sequence
from functools import cache
from importlib import metadata
from importlib.machinery import ModuleSpec, SourceFileLoader
from pathlib import Path
from types import CodeType
from typing import Any, Literal, NamedTuple

from spikedyn.utils.paths import PACKAGE

SOURCE_READ = "spikedyn.source_read"
"""The audit event for reading a module's source. Its argument is the module's name."""


class Fingerprint(NamedTuple):
    """Where something is, its hash (or a package's version), and its `stamp` when it was read."""

    kind: Literal["module", "file", "package"]
    path: str
    digest: str
    stamp: list[int]


recorded: dict[str, Fingerprint] = {}
"""By a module's name, a file's absolute path, or ``package NAME``."""
expected: dict[str, Fingerprint] = {}
"""In a job, the scheduler's record of what the job's key covers."""
_sources: dict[str, bytes] = {}


def stamp(path: str | Path) -> list[int]:
    """Numbers that change whenever a file is written, even if its old contents are put back.

    For a folder, which is a package's ``.dist-info``, they change when the package is reinstalled.
    """
    try:
        found = os.stat(path)
        last = os.stat(f"{path}/METADATA").st_mtime_ns if os.path.isdir(path) else found.st_ctime_ns
    except OSError:
        return []
    return [found.st_ino, found.st_size, found.st_mtime_ns, last]


def sha256(path: str | Path) -> str:
    """The hash of a file as it is at this moment."""
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def source(module: str, path: str | Path) -> bytes:
    """A module's source. It is read only once, so the text that is hashed is the text that runs."""
    if module not in _sources or recorded[module].path != os.path.realpath(path):
        before, _sources[module] = stamp(path), Path(path).read_bytes()
        digest = hashlib.sha256(_sources[module]).hexdigest()
        recorded[module] = Fingerprint("module", os.path.realpath(path), digest, before)
    sys.audit(SOURCE_READ, module)
    return _sources[module]


def file_digest(path: str | Path) -> str:
    """The hash of a data file, as this process first saw it."""
    name = os.path.abspath(path)
    if name not in recorded:
        before = stamp(name)
        recorded[name] = Fingerprint("file", name, sha256(path), before)
    return recorded[name].digest


def installed(distribution: str) -> Fingerprint:
    """An installed package as it is at this moment. The version of a missing one is ``absent``."""
    try:
        found = metadata.distribution(distribution)
    except metadata.PackageNotFoundError:
        return Fingerprint("package", "", "absent", [])
    name = re.compile(re.sub(r"[-_.]+", "[-_.]+", distribution) + r"-\d", re.IGNORECASE)
    site = Path(str(found.locate_file("")))
    folder = next((str(f) for f in site.glob("*.dist-info") if name.match(f.name)), "")
    return Fingerprint("package", folder, found.version, stamp(folder))


@cache
def version(distribution: str) -> str:
    """The version of an installed package, as this process first saw it."""
    return recorded.setdefault(f"package {distribution}", installed(distribution)).digest


@cache
def import_from_source() -> None:
    """From here on, compile our modules and the user's from the text that `source` gives.

    Python would otherwise trust a ``.pyc`` file whose source has the same size and second.
    """
    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] == PACKAGE.name and getattr(module, "__file__", None):
            source(module.__name__, str(module.__file__))
    sys.meta_path.insert(0, _Finder())


def find_after(finder: Any, name: str, path: Sequence[str] | None) -> ModuleSpec | None:
    """What Python would import if `finder` were not on `sys.meta_path`."""
    later = sys.meta_path[sys.meta_path.index(finder) + 1 :]
    return next(filter(None, (other.find_spec(name, path) for other in later)), None)


class _Finder:
    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        spec, top = find_after(self, name, path), name.partition(".")[0]
        if spec and type(spec.loader) is SourceFileLoader and top not in sys.stdlib_module_names:
            is_library = re.search(r"/(site|dist)-packages/", str(spec.origin))
            if top == PACKAGE.name or name in expected or not is_library:
                spec.loader = _Loader(name, str(spec.origin))
        return spec


class _Loader(SourceFileLoader):
    def get_code(self, fullname: str) -> CodeType:
        # Captions are docstrings, which PYTHONOPTIMIZE would remove.
        text = source(fullname, self.path)
        return compile(text, self.path, "exec", dont_inherit=True, optimize=0)

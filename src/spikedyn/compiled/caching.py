"""Numba's cache watches only the file that defines a kernel, and not those of what it calls."""

import hashlib
import inspect
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any


@cache
def _digest(*folders: Path) -> str:
    files = [file for folder in folders for file in sorted(folder.glob("*.py"))]
    return hashlib.sha256(b"".join(map(Path.read_bytes, files))).hexdigest()[:12]


def stamped(function: Callable[..., Any], using: Any = None) -> Callable[..., Any]:
    """The function, renamed so that it compiles again after an edit to a file that it may use.

    Those are the files beside it, beside this one, and beside the module `using`.
    """
    folders = [Path(inspect.getfile(part)).parent for part in (stamped, function, using) if part]
    function.__qualname__ = f"{function.__name__}_{_digest(*folders)}"
    return function

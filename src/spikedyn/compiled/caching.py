"""Numba kernels whose compiled code is kept on disk, where a disk allows it."""

import hashlib
import inspect
import pickle
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba import njit
from numba.core import caching, serialize


def kernel(signature: str = "", **options: Any) -> Callable[[Callable[..., Any]], Any]:
    """Like ``numba.njit(cache=True)``, but it replaces a damaged cache, and can work with none."""

    def decorate(function: Callable[..., Any]) -> Any:
        compiled = njit(**options)(function)
        with suppress(RuntimeError, OSError):  # no folder can be written
            compiled._cache = _HealingCache(function)
        if signature:
            compiled.compile(signature)
            compiled.disable_compile()
        return compiled

    return decorate


class _Checksummed(caching.CompileResultCacheImpl):
    """Damaged machine code would crash the process, so it is checked before it is loaded."""

    def reduce(self, compiled: Any) -> tuple[bytes, bytes]:
        code = serialize.dumps(super().reduce(compiled))
        return hashlib.sha256(code).digest(), code

    def rebuild(self, context: Any, stored: tuple[bytes, bytes]) -> Any:
        checksum, code = stored
        if hashlib.sha256(code).digest() != checksum:
            raise ValueError("the compiled code is damaged")
        return super().rebuild(context, pickle.loads(code))


class _HealingCache(caching.FunctionCache):
    """A cache whose failures cost a compilation, and never the run."""

    _impl_class = _Checksummed

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # a damaged pickle can raise any kind
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):  # a full disk, or a damaged index that cannot be replaced
            super().save_overload(signature, compiled)


@cache
def _digest(*folders: Path) -> str:
    files = [file for folder in folders for file in sorted(folder.glob("*.py"))]
    return hashlib.sha256(b"".join(map(Path.read_bytes, files))).hexdigest()[:12]


def stamped(function: Callable[..., Any], using: Any = None) -> Callable[..., Any]:
    """The function, renamed so that it compiles again after an edit to a file that it may use.

    Numba watches only the file that defines a kernel. This adds the files beside it,
    beside this one, and beside the module `using`.
    """
    folders = [Path(inspect.getfile(part)).parent for part in (stamped, function, using) if part]
    function.__qualname__ = f"{function.__name__}_{_digest(*folders)}"
    return function

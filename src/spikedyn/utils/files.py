"""Writing files so that a crash never leaves half of one, and so that damage is detected."""

import hashlib
import io
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO, TypeVar
from uuid import uuid4

T = TypeVar("T")

_SEAL = b"\nspikedyn sha256 "


@contextmanager
def atomic(path: str | Path) -> Iterator[Path]:
    """Yield a temporary name beside `path`, and rename it to `path` if the block succeeds."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    # The name is random, because the nodes of a cluster share folders and reuse process ids.
    temporary = path.with_name(f".{path.name}.{uuid4().hex[:8]}.tmp")
    try:
        yield temporary
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


@contextmanager
def sealed(path: str | Path) -> Iterator[BinaryIO]:
    """Yield a binary file that becomes `path`, whole and with a checksum, for `recall` to read.

    The checksum is a last line of the file itself, so a crash cannot separate the two.
    """
    content = io.BytesIO()
    yield content
    with atomic(path) as temporary:
        temporary.write_bytes(content.getvalue() + _SEAL + _checksum(content.getvalue()))


def recall(path: str | Path, parse: Callable[[BinaryIO], T]) -> T | None:
    """What `parse` makes of a `sealed` file, or None if it is absent or damaged.

    A damaged file is named in a logged warning. A file from an earlier release has no checksum,
    and counts as sound if it parses. `parse` should therefore read the whole file and raise only
    for damage, as `json.load` and `arrays` do.
    """
    try:
        stored = Path(path).read_bytes()
    except FileNotFoundError:
        return None
    content, seal, checksum = stored.rpartition(_SEAL)
    try:
        if seal and checksum != _checksum(content):
            raise ValueError("wrong checksum")
        return parse(io.BytesIO(content if seal else stored))
    except MemoryError:
        raise
    except Exception as error:  # parsers of arbitrary bytes raise many kinds
        logging.getLogger(__name__).warning("%s: damaged (%s), and will be recomputed", path, error)
        return None


def arrays(file: BinaryIO) -> dict[str, Any]:
    """All the arrays of an ``.npz`` file, by name."""
    import numpy as np  # here, so that jobs which only copy tables need not import NumPy

    with np.load(file, allow_pickle=False) as saved:
        return dict(saved)


def _checksum(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()

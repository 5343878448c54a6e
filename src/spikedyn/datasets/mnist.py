"""MNIST (LeCun, Cortes and Burges), read from its four IDX files, gzipped or not.

The pipeline looks for the files while it plans a run, which must be quick. So this module imports
NumPy only when it reads them.
"""

import gzip
import hashlib
import math
import struct
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    import numpy as np

CHECKSUMS = {
    "train-images-idx3-ubyte": "ba891046e6505d7aadcbbe25680a0738ad16aec93bde7f9b65e87a2fc25776db",
    "train-labels-idx1-ubyte": "65a50cbbf4e906d70832878ad85ccda5333a97f0f4c3dd2ef09a8a9eef7101c5",
    "t10k-images-idx3-ubyte": "0fa7898d509279e482958e8ce81c8e77db3f2f8254e26661ceb7762c4d494ce7",
    "t10k-labels-idx1-ubyte": "ff7bcfd416de33731a308c3f266cc351222c34898ecbeaf847f06e48f7ec33f2",
}
"""The SHA-256 of each file, uncompressed."""

DOWNLOAD = "snakemake download_mnist --cores 1"


class MnistError(ValueError):
    """A file is missing, truncated or not the expected one. The message names it."""


class Mnist(NamedTuple):
    """Images of shape (examples, 28, 28) and their labels, as read-only bytes."""

    train_images: "np.ndarray"
    train_labels: "np.ndarray"
    test_images: "np.ndarray"
    test_labels: "np.ndarray"


def find(folder: str | Path) -> dict[str, Path]:
    """The path of each of the four files that the folder has, by its name without ``.gz``."""
    folder = Path(folder).expanduser()
    paths = ((name, folder / f"{name}{suffix}") for name in CHECKSUMS for suffix in (".gz", ""))
    return {name: path for name, path in paths if path.is_file()}


def missing(folder: str | Path) -> str:
    """Which files the folder lacks and how to get them; empty if it has all four."""
    absent = [name for name in CHECKSUMS if name not in find(folder)]
    if not absent:
        return ""
    what = "the four MNIST files" if len(absent) == len(CHECKSUMS) else ", ".join(absent)
    return f"{folder} lacks {what}; run `{DOWNLOAD}`, or set mnist_dir to a folder that has them"


def load(folder: str | Path, checksums: Mapping[str, str] | None = None) -> Mnist:
    """Read and check the four files, or raise a `MnistError`.

    Parameters
    ----------
    checksums
        Replacements for entries of `CHECKSUMS`, to accept other data in the same format.
    """
    if problem := missing(folder):
        raise MnistError(problem)
    expected, paths = {**CHECKSUMS, **(checksums or {})}, find(folder)
    data = Mnist(*(_parse(path, read(path, expected[name])) for name, path in paths.items()))
    for images, labels, path in zip(data[::2], data[1::2], list(paths.values())[1::2], strict=True):
        if labels.shape != images.shape[:1]:
            raise MnistError(f"{path}: has {labels.size} labels for {len(images)} images")
    return data


def read(path: Path, checksum: str) -> bytes:
    """The uncompressed contents of a file, if they have this SHA-256."""
    try:
        return unpack(path.read_bytes(), checksum)
    except MnistError as error:
        raise MnistError(f"{path}: {error}; delete it and run `{DOWNLOAD}`") from None


def unpack(data: bytes, checksum: str) -> bytes:
    """The data, uncompressed if need be, if they then have this SHA-256."""
    try:
        data = gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise MnistError(f"truncated or damaged ({error})") from None
    if (found := hashlib.sha256(data).hexdigest()) != checksum:
        raise MnistError(
            f"truncated, or the wrong file (its checksum begins {found[:12]}, not {checksum[:12]})"
        )
    return data


def _parse(path: Path, data: bytes) -> "np.ndarray":
    import numpy as np

    start = 4 + 4 * int.from_bytes(data[3:4])
    if data[:3] == b"\0\0\x08" and len(data) >= start:
        shape = struct.unpack(f">{data[3]}I", data[4:start])
        if math.prod(shape) == len(data) - start:
            return np.frombuffer(data, np.uint8, offset=start).reshape(shape)
    raise MnistError(f"{path}: not a whole IDX file of unsigned bytes")

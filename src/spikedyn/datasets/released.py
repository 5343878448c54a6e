"""The trained networks that Voelker (2019) and Comsa et al. (2019) released, by file name.

`spikedyn.deep.load_keras` reads the Keras files and `spikedyn.temporal.load_text` the other two.
"""

import hashlib
from collections.abc import Iterable
from pathlib import Path

_THESIS = "arvoelke/phd/0b2a1721071449abbe1a85c26813fa30e6f51c33/data"
_COMSA = "google/ihmehimmeli/0dc6417d658c40d2853dd92d30b4ba5181b711a8/tempcoding/networks"

CAPACITY = {model: f"keras-{model}-capacity.hdf5" for model in ("lstm", "dn")}
MACKEY_GLASS = {model: f"keras-{model}-mackey-glass.hdf5" for model in ("lstm", "dn", "hybrid")}
MNIST = {regime: f"{regime}_network" for regime in ("slow", "fast")}

CHECKSUMS = {
    CAPACITY["lstm"]: "a89d788d63b8c580fba91525f00ef1961ac3074416f2fa0c155e0b80f41c3b15",
    CAPACITY["dn"]: "c3f11c98320505f64e6955409992e3d88b9feb13783b4fb28a57a9307675e373",
    MACKEY_GLASS["lstm"]: "eed2b070cf325563e4586e57206f0f521747be20afacd9d6acfa47bba9eb7c62",
    MACKEY_GLASS["dn"]: "bb20a0f3009589945f53493cf31fd949372ebd6da42c58a3f3068dcc17f63f87",
    MACKEY_GLASS["hybrid"]: "b88356ad780b8d2e2b9be9ab3edd77c3dff29b3355742e125ca2dd9455a76417",
    MNIST["slow"]: "66494f525c3ebf6b75e8d4a4ba39855593df49e1197f8b67a84d6b433862f435",
    MNIST["fast"]: "7bf0a3d518c3426c1fdb40997c975542d5638491c88e6e2412a2d87e96ee599b",
}
"""The SHA-256 of each file."""

HOMES = {name: _COMSA if name in MNIST.values() else _THESIS for name in CHECKSUMS}
"""Each file's repository on GitHub, its commit and its folder."""

DOWNLOAD = "snakemake download_released --cores 1"


class ReleasedError(ValueError):
    """A file is missing, truncated or not the released one. The message names it."""


def find(folder: str | Path, names: Iterable[str] = CHECKSUMS) -> dict[str, Path]:
    """The path of each of the named files that the folder has."""
    paths = {name: Path(folder).expanduser() / name for name in names}
    return {name: path for name, path in paths.items() if path.is_file()}


def missing(folder: str | Path, names: Iterable[str] = CHECKSUMS) -> str:
    """A message that names the files that the folder lacks, and the remedy. It is empty if none."""
    absent = ", ".join(name for name in names if not find(folder, [name]))
    remedy = f"run `{DOWNLOAD}`, or set released_dir to a folder that has the released networks"
    return absent and f"{folder} lacks {absent}; {remedy}"


def checked(folder: str | Path, name: str) -> Path:
    """The path of a file, if it is the released one; else a `ReleasedError`."""
    if name not in CHECKSUMS:
        raise ReleasedError(f"{name}: not a released file; they are {', '.join(CHECKSUMS)}")
    if problem := missing(folder, [name]):
        raise ReleasedError(problem)
    path = find(folder, [name])[name]
    try:
        verify(path.read_bytes(), name)
    except ReleasedError as error:
        raise ReleasedError(f"{path}: {error}; delete it and run `{DOWNLOAD}`") from None
    return path


def verify(data: bytes, name: str) -> None:
    """Raise a `ReleasedError` unless these are the contents of the named file."""
    found, expected = hashlib.sha256(data).hexdigest(), CHECKSUMS[name]
    if found != expected:
        raise ReleasedError(
            f"truncated, or the wrong file (its checksum begins {found[:12]}, not {expected[:12]})"
        )

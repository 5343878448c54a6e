"""Copies in a folder where a user may keep files too. Only our own are replaced or deleted."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path

from spikedyn.kit import PipelineError
from spikedyn.utils.files import atomic

_LEDGER = ".written.json"


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _ours(folder: Path) -> dict[str, str]:
    """The files that we wrote and that nobody has changed since, with their checksums."""
    try:
        written = dict(json.loads((folder / _LEDGER).read_bytes()))
    except (FileNotFoundError, TypeError, ValueError):
        return {}
    return {
        name: digest
        for name, digest in written.items()
        if (folder / name).is_file() and _digest((folder / name).read_bytes()) == digest
    }


def in_the_way(folder: Path, files: Mapping[str, bytes]) -> list[str]:
    """The names of `files` under which the folder has something else, that is not ours."""
    ours = _ours(folder)
    return [
        name
        for name, content in files.items()
        if name not in ours and (folder / name).exists() and (folder / name).read_bytes() != content
    ]


def mirror(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write `files` into the folder, and delete the others that earlier calls wrote there."""
    if taken := in_the_way(folder, files):
        raise PipelineError(
            f"{folder / taken[0]}: would be replaced, but spikedyn did not write it or it has been "
            "edited; move it away, and run the command again"
        )
    ours = _ours(folder)
    # A user's file that equals ours already is left alone, and stays the user's.
    new = {
        name: data for name, data in files.items() if name in ours or not (folder / name).exists()
    }
    for name, content in new.items():
        with atomic(folder / name) as path:
            path.write_bytes(content)
    for name in ours.keys() - files.keys():
        (folder / name).unlink()
    if new or ours:
        with atomic(folder / _LEDGER) as path:
            digests = {name: _digest(content) for name, content in sorted(new.items())}
            path.write_text(json.dumps(digests, indent=0) + "\n")

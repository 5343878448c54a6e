"""Receipts: the checksums of the files that a job read and wrote.

A product is up to date if its receipt still holds, whatever the times of the files. Neither
``--touch`` nor copying the folder can therefore make a stale product look current. A receipt also
reveals a damaged figure, which has no checksum of its own.
"""

import hashlib
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from spikedyn.utils.files import recall, sealed

FOLDER = ".receipts"


def path(outputs: list[str]) -> Path:
    """The receipt for these files. It lies beside the first, so that it is copied with them."""
    first = Path(outputs[0])
    return first.parent / FOLDER / f"{first.name}.json"


def issue(order: str, sources: list[str], outputs: list[str]) -> None:
    """Record that the job whose order has this hash has made `outputs` from `sources`."""
    receipt = {"order": order, "sources": digests(sources), "outputs": digests(outputs)}
    with sealed(path(outputs)) as file:
        file.write(json.dumps(receipt).encode())


def read(file: Path) -> dict[str, Any]:
    """The receipt in a file, or a blank receipt if the file is absent or damaged."""
    return recall(file, json.load) or {"order": "", "sources": {}, "outputs": {}}


def digests(files: Iterable[str]) -> dict[str, str]:
    """The SHA-256 of each of the files that exists."""
    found = {}
    for name in filter(lambda name: Path(name).is_file(), files):
        with open(name, "rb") as file:
            found[name] = hashlib.file_digest(file, "sha256").hexdigest()
    return found


def changed(recorded: dict[str, str]) -> list[str]:
    """The files that exist, and are not as recorded."""
    return [name for name, digest in digests(recorded).items() if digest != recorded[name]]

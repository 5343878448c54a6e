"""What each product was made from, and what it was when made.

Receipts, and not the files' times, say whether a product is current. So neither ``--touch`` nor a
copy of the folder can pass a stale one off, and damage shows in figures as it does in parquet.
"""

import hashlib
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from spikedyn.utils.files import recall, sealed

FOLDER = ".receipts"


def path(outputs: list[str]) -> Path:
    """Where the receipt for these files lies: beside the first, so that it travels with them."""
    first = Path(outputs[0])
    return first.parent / FOLDER / f"{first.name}.json"


def issue(order: str, sources: list[str], outputs: list[str]) -> None:
    """Record that the job whose order has this hash has made `outputs` from `sources`."""
    receipt = {"order": order, "sources": digests(sources), "outputs": digests(outputs)}
    with sealed(path(outputs)) as file:
        file.write(json.dumps(receipt).encode())


def read(file: Path) -> dict[str, Any]:
    """A receipt; a blank one if it is absent or damaged."""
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

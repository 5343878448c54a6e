"""Receipts: the checksums of the files that a job read and wrote.

A job's outputs are up to date if its receipt still holds, whatever the times of the files. Neither
``--touch`` nor copying the folder can therefore make stale outputs look current. A receipt also
reveals a damaged figure, which has no checksum of its own.
"""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from spikedyn.pipeline.fingerprints import sha256
from spikedyn.utils.files import recall, sealed

FOLDER = ".receipts"


def path(outputs: list[str]) -> Path:
    """The receipt for these files. It lies beside the first, so that it is copied with them."""
    first = Path(outputs[0])
    return first.parent / FOLDER / f"{first.name}.json"


def issue(spec: str, sources: list[str], outputs: list[str]) -> None:
    """Record that the job whose specification has this hash has made `outputs` from `sources`."""
    receipt = {"spec": spec, "sources": digests(sources), "outputs": digests(outputs)}
    with sealed(path(outputs)) as file:
        file.write(json.dumps(receipt).encode())


def read(file: Path) -> dict[str, Any]:
    """The receipt in a file, or a blank receipt if the file is absent or damaged."""
    return {"spec": "", "sources": {}, "outputs": {}} | (recall(file, json.load) or {})


def digests(files: Iterable[str]) -> dict[str, str]:
    """The SHA-256 of each of the files that exists."""
    return {name: sha256(name) for name in files if Path(name).is_file()}


def changed(recorded: dict[str, str]) -> list[str]:
    """The files that exist, and are not as recorded."""
    return [name for name, digest in digests(recorded).items() if digest != recorded[name]]

"""Fetch the data files that a folder lacks. Only a file that passes its checksum is kept."""

import os
from collections.abc import Callable
from functools import partial
from http.client import HTTPException
from pathlib import Path
from typing import Any
from urllib.request import urlopen

from spikedyn.datasets import mnist, released
from spikedyn.kit import PipelineError
from spikedyn.pipeline.jobs.console import announce
from spikedyn.utils.files import atomic

TIMEOUT = 30  # seconds of silence


def run(spec: dict[str, Any]) -> None:
    folder, url = Path(spec["folder"]).expanduser(), spec["url"].rstrip("/")
    if spec.get("data") == "released":
        _released(folder, url)
    else:
        _mnist(folder, url, spec["checksums"])


def _mnist(folder: Path, url: str, checksums: dict[str, str]) -> None:
    present = mnist.find(folder)
    for name, checksum in (mnist.CHECKSUMS | checksums).items():
        if name in present:
            mnist.read(present[name], checksum)
            announce(f"{present[name]}: already there")
        else:
            check = partial(mnist.unpack, checksum=checksum)
            _fetch(url, folder / f"{name}.gz", check, "mnist_url")


def _released(folder: Path, url: str) -> None:
    present = released.find(folder)
    for name, home in released.HOMES.items():
        if name in present:
            announce(f"{released.checked(folder, name)}: already there")
        else:
            check = partial(released.verify, name=name)
            _fetch(url.replace("{home}", home), folder / name, check, "released_url")


def _fetch(source: str, path: Path, check: Callable[[bytes], object], setting: str) -> None:
    url = f"{source}/{path.name}"
    if os.path.lexists(path):
        raise PipelineError(f"{path}: is a broken link or a folder; mend it, or move it away")
    try:
        with urlopen(url, timeout=TIMEOUT) as response:
            data = response.read()
        check(data)
    except (HTTPException, OSError, ValueError) as error:
        raise PipelineError(f"{url}: {error}; try again, or set {setting} to a mirror") from None
    with atomic(path) as temporary:
        temporary.write_bytes(data)
    announce(f"{path}: downloaded")

"""Fetch the MNIST files that a folder lacks. Only a file that passes its checksum is kept."""

from http.client import HTTPException
from pathlib import Path
from typing import Any
from urllib.request import urlopen

from spikedyn.datasets import mnist
from spikedyn.kit import PipelineError
from spikedyn.pipeline.jobs.console import announce
from spikedyn.utils.files import atomic

TIMEOUT = 30  # seconds of silence


def run(order: dict[str, Any]) -> None:
    folder = Path(order["folder"]).expanduser()
    present = mnist.find(folder)
    for name, checksum in (mnist.CHECKSUMS | order["checksums"]).items():
        if name in present:
            mnist.read(present[name], checksum)
            announce(f"{present[name]}: already there")
            continue
        data = _fetch(f"{order['url'].rstrip('/')}/{name}.gz", checksum)
        with atomic(folder / f"{name}.gz") as path:
            path.write_bytes(data)
        announce(f"{folder / name}.gz: downloaded")


def _fetch(url: str, checksum: str) -> bytes:
    try:
        with urlopen(url, timeout=TIMEOUT) as response:
            data = response.read()
        mnist.unpack(data, checksum)
    except (HTTPException, OSError, ValueError) as error:
        raise PipelineError(f"{url}: {error}; try again, or set mnist_url to a mirror") from None
    return data

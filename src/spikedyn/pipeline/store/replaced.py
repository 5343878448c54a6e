"""Copies of the files that a run replaces and could not make again, such as an edited figure."""

import shutil
import sys
from pathlib import Path

from spikedyn.pipeline.store import receipts
from spikedyn.utils.files import atomic

FOLDER = Path("results/.replaced")


def keep(path: str | Path) -> None:
    """Copy a file of the working folder to `FOLDER`, under a name that follows its contents."""
    for digest in receipts.digests([str(path)]).values():
        copy = FOLDER / Path(path).with_stem(f"{Path(path).stem}.{digest[:8]}")
        if not copy.exists():
            with atomic(copy) as temporary:
                shutil.copy2(path, temporary)
            print(f"{path}: a copy is kept as {copy}", file=sys.stderr)

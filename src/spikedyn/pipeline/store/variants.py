"""The settings of each variant, kept beside its results."""

import json
import os
from pathlib import Path
from typing import Any

from spikedyn.kit import ConfigError, MissingError
from spikedyn.pipeline.config import Config
from spikedyn.pipeline.store import replaced
from spikedyn.utils.files import atomic
from spikedyn.utils.files import recall as _recall

_FILE = "settings.json"


def record(config: Config) -> None:
    """Store the settings that a variant was given. As a ``--configfile``, the file runs it again.

    A sweep leaves the variant's results as they are, so it leaves the settings too.
    """
    if not config.settings.variant:
        return
    path = Path("results", config.settings.label, _FILE)
    _refuse_alias(path.parent)
    content = (json.dumps(config.overrides, indent=2) + "\n").encode()
    if config.sweep or (path.is_file() and path.read_bytes() == content):
        return
    replaced.keep(path)
    with atomic(path) as temporary:
        temporary.write_bytes(content)


def _refuse_alias(folder: Path) -> None:
    """Refuse a name that opens another variant's folder, as where a file system ignores case."""
    if folder.exists() and folder.name not in (names := os.listdir(folder.parent)):
        other = next(name for name in names if folder.samefile(folder.parent / name))
        raise ConfigError(
            f"variant: this file system cannot tell {folder.name} from {other}; "
            "spell it that way, or choose another name"
        )


def labels(directory: Path) -> list[str]:
    """The folder names, ``SCALE-NAME``, of the variants that have been run."""
    return sorted(path.parent.name for path in directory.glob(f"results/*/{_FILE}"))


def recall(label: str, directory: Path) -> dict[str, Any]:
    """What the variant in ``results/LABEL`` was last given."""
    found = _recall(directory / "results" / label / _FILE, json.load)
    if found is None:
        known = ", ".join(labels(directory))
        raise MissingError(f"{label}: no such variant; there are: {known or 'none'}")
    return found

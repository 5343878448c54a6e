"""The settings of each variant, kept beside its results."""

import json
from pathlib import Path
from typing import Any

from spikedyn.kit import MissingError
from spikedyn.pipeline.config import Config
from spikedyn.utils.files import atomic
from spikedyn.utils.files import recall as _recall

_FILE = "settings.json"


def record(config: Config) -> None:
    """Keep what a variant was given. As a ``--configfile``, the file runs it again."""
    if config.settings.variant:
        with atomic(Path("results", config.settings.label, _FILE)) as path:
            path.write_text(json.dumps(config.overrides, indent=2) + "\n", encoding="utf-8")


def recall(label: str, directory: Path) -> dict[str, Any]:
    """What the variant in ``results/LABEL`` was last given."""
    found = _recall(directory / "results" / label / _FILE, json.load)
    if found is None:
        known = ", ".join(sorted(p.parent.name for p in directory.glob(f"results/*/{_FILE}")))
        raise MissingError(f"{label}: no such variant; there are: {known or 'none'}")
    return found

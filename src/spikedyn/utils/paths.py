"""Where the project's own inputs lie. Outputs are relative to the working directory."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
_PACKAGED = PACKAGE / "_project"  # in a wheel
ROOT = _PACKAGED if _PACKAGED.is_dir() else PACKAGE.parents[1]
CONFIG = ROOT / "config"
PUBLISHED = ROOT / "data" / "published"
BASELINE = ROOT / "data" / "baseline"

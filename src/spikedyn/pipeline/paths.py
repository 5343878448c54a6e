"""Where the project's own inputs lie. Outputs are relative to the working directory."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
ROOT = PACKAGE.parents[1]
CONFIG = ROOT / "config"
PUBLISHED = ROOT / "data" / "published"

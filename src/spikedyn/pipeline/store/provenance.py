"""Which spikedyn made a file."""

import json
import subprocess
from contextlib import suppress
from functools import cache
from importlib import metadata

from spikedyn._version import __version__
from spikedyn.utils.paths import ROOT


@cache
def git_commit() -> str | None:
    """The commit of this code, with ``-dirty`` if it has edits, or None if it is not known.

    It is known in a checkout, and where pip installed the package from a git URL.
    """
    if (ROOT / ".git").exists():
        command = ["git", "describe", "--always", "--dirty", "--abbrev=40", "--exclude=*"]
        with suppress(OSError, subprocess.CalledProcessError):
            found = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
            return found.stdout.strip()
    with suppress(metadata.PackageNotFoundError):
        origin = metadata.distribution("spikedyn").read_text("direct_url.json")
        return json.loads(origin or "{}").get("vcs_info", {}).get("commit_id")
    return None


def maker() -> str:
    """The name, version and commit of this code, as one phrase."""
    return f"spikedyn {__version__}" + (f" (commit {git_commit()})" if git_commit() else "")

"""Which spikedyn made a file, and on what."""

import json
import os
import platform
import re
import subprocess
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

from spikedyn._version import __version__
from spikedyn.pipeline.jobs.environment import IN_KEY
from spikedyn.utils.paths import ROOT

_INSTRUCTIONS = "avx", "avx2", "fma", "avx512f", "asimd", "sve"  # those that change the rounding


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


def processor() -> dict[str, str]:
    """What decides how this process rounds: the processor, and the variables that overrule it."""
    found = {"system": f"{platform.system()} {platform.machine()}"}
    with suppress(OSError):  # only Linux has this file
        text = Path("/proc/cpuinfo").read_text("utf-8").partition("\n\n")[0]
        fields = dict(re.findall(r"^(.+?)\s*: (.*)", text, re.MULTILINE))
        flags = fields.get("flags", fields.get("Features", "")).split()
        found["model"] = fields.get("model name", fields.get("CPU part", ""))
        found["instructions"] = " ".join(name for name in _INSTRUCTIONS if name in flags)
    chosen = (*IN_KEY["numpy"], *IN_KEY["numba"])
    return found | {name: os.environ[name] for name in chosen if os.environ.get(name)}

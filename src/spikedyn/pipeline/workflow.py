"""What the Snakefile calls before it declares any rule."""

import os
import shlex
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from spikedyn.pipeline import config
from spikedyn.pipeline.errors import PipelineError
from spikedyn.pipeline.paths import PACKAGE
from spikedyn.pipeline.plan import Plan


def start(overrides: Mapping[str, Any]) -> Plan:
    """The plan for these settings. A bad one ends the run with a single line."""
    try:
        plan = Plan(config.load(overrides))
    except PipelineError as error:
        sys.exit(f"error: {error}")
    # Jobs must run the code that was hashed, in this interpreter unless conda supplies another.
    _prepend("PYTHONPATH", PACKAGE.parent)
    _prepend("PATH", Path(sys.executable).parent)
    return plan


def command(action: str) -> str:
    """The shell command that starts a job."""
    return f"{shlex.quote(Path(sys.executable).name)} -m spikedyn.pipeline.jobs {action}"


def untracked(value: str) -> Callable[..., str]:
    """A rule parameter that reruns nothing by changing, where the cache key alone must decide.

    Snakemake does not record a parameter that is a function of the rule's output.
    """
    return lambda wildcards, output: value


def _prepend(variable: str, folder: Path) -> None:
    os.environ[variable] = os.pathsep.join(filter(None, [str(folder), os.environ.get(variable)]))

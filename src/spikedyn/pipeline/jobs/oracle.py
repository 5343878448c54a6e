"""Build nengolib's environment. It cannot be imported beside Nengo 3 or later."""

import shutil
import subprocess
import sys
from typing import Any

from spikedyn.kit import PipelineError


def run(spec: dict[str, Any]) -> None:
    python = sys.executable if sys.version_info[:2] == (3, 11) else shutil.which("python3.11")
    if not python:
        raise PipelineError("crosscheck: nengolib's environment needs python3.11 on the PATH")
    subprocess.run([python, "-m", "venv", "--clear", spec["folder"]], check=True)
    install = ["-I", "-m", "pip", "install", "--no-deps", "--requirement", spec["requirements"]]
    subprocess.run([f"{spec['folder']}/bin/python", *install], check=True)

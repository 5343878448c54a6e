"""Calls of the engine's kernels, by names such as ``loop.walk``."""

import importlib
import logging
from pathlib import Path
from typing import Any

from spikedyn.compiled.native import Library

_HERE = Path(__file__).parent


def _find(name: str) -> Any:
    # The pipeline's cache keys follow this import.
    from spikedyn.engine.kernels import loop, products, tuning  # noqa: F401

    if name == "loop.walk":  # the others take a second or two
        message = "spikedyn is compiling its simulator, once for all models: some 10 seconds."
        logging.getLogger(__name__).warning(message)
    file, function = name.split(".")
    return getattr(importlib.import_module(f"spikedyn.engine.kernels.{file}"), function)


_library = Library([_HERE / "opcodes.py", *sorted(_HERE.glob("kernels/*.py"))], _find)
bound, call = _library.bound, _library.call

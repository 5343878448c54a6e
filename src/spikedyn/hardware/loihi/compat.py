"""Importing nengo-loihi 1.1 so that it works on NumPy 2, and loads NxSDK only for a chip."""

from __future__ import annotations

import sys
import warnings
from types import ModuleType
from typing import Any

import numpy as np
from nengo.exceptions import SimulationError


class _NumPy1:
    """NumPy 2, with NumPy 1's meaning of ``array(..., copy=False)``: copy only if necessary."""

    def __getattr__(self, name: str) -> Any:
        return getattr(np, name)

    @staticmethod
    def array(*args: Any, copy: bool | None = True, **kwargs: Any) -> np.ndarray:
        return np.array(*args, copy=copy or None, **kwargs)


def import_nengo_loihi(chip: bool = False) -> ModuleType:
    """The `nengo_loihi` module, ready for use.

    nengo-loihi imports NxSDK whenever it can, so a broken or hanging SDK would stop the emulator
    too. NxSDK is therefore hidden during the import, unless `chip` is set.
    """
    hide = not chip and "nxsdk" not in sys.modules
    if hide:
        sys.modules["nxsdk"] = None  # type: ignore[assignment]
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "This version of `nengo_loihi` has not been tested")
            import nengo_loihi
    finally:
        if hide:
            del sys.modules["nxsdk"]
    if chip and not nengo_loihi.hardware.HAS_NXSDK:
        raise SimulationError(
            "A Loihi board needs NxSDK (nxsdk). If it is installed and the emulator has already "
            "run in this process, import nxsdk before that run."
        )
    # A board's own interpreter has NumPy 1, which needs no shim and rejects ``copy=None``.
    if not np.__version__.startswith("1."):
        nengo_loihi.block.np = nengo_loihi.neurons.np = _NumPy1()
    return nengo_loihi

"""What a first run spends on compiling kernels."""

import os
from collections.abc import Iterable
from pathlib import Path

from spikedyn.pipeline import imports
from spikedyn.pipeline.plan.runs import Run
from spikedyn.utils.paths import PACKAGE

_SIMULATOR = 18.0
# The kernels that take long: their seconds on the reference processor, and a file that they leave.
_KERNELS = {
    "engine.kernels.loop": (_SIMULATOR, "loop.walk-*.bin"),
    "deep.kernels.lstm": (6.0, "lstm.*.nbi"),
    "deep.kernels.fourier": (7.0, "fourier.*.nbi"),
    "temporal.kernels.network": (7.0, "network.epoch*.nbi"),
    "hardware.loihi.kernels.compartments": (3.0, "compartments.*.nbi"),
}


def seconds(runs: Iterable[Run]) -> float:
    """The time to compile those kernels that the runs import, and that no earlier run has left."""
    modules = imports.closure(*sorted({module for run in runs for module in run.modules}))
    return sum(
        cost
        for module, (cost, file) in _KERNELS.items()
        if f"spikedyn.{module}" in modules and not _is_kept(module.partition(".")[0], file)
    )


def logged(log: str) -> float:
    """The time that a job spent on compiling the simulator, if its log says that it did."""
    return _SIMULATOR * ("is compiling its simulator" in log)


def _is_kept(package: str, file: str) -> bool:
    shared = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
    folders = [PACKAGE / package, PACKAGE / "compiled", shared / "spikedyn", shared / "numba"]
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        folders = [Path(chosen)]
    return any(any(folder.rglob(file)) for folder in folders)

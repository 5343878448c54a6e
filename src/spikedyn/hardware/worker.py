"""What runs in a board's interpreter: ``python -m spikedyn.hardware.worker BOARD REPORT [JOB]``.

It needs only Python 3.8, NumPy, Nengo and the SDK. It runs the network in the file JOB, and saves
the probes' data beside it; with no JOB, it tests the board. REPORT gets a one-line verdict.
"""

from __future__ import annotations

import sys
import traceback
from importlib import import_module
from pathlib import Path
from typing import Any

SDKS = {"loihi": "nxsdk", "braindrop": "nengo_brainstorm"}
"""The module that drives each board."""
FILES = (
    "worker.py",
    "serialization.py",
    "capacity.py",
    "braindrop/driver.py",
    "loihi/driver.py",
    "loihi/compat.py",
)
"""The only files of this package that a board's interpreter is given."""
WAITING, PASSED = "waiting", "passed"
DATA = "data.npz"


def _run(board: str, network: Any, **options: Any) -> list[Any]:
    from spikedyn.hardware.braindrop import driver as braindrop
    from spikedyn.hardware.loihi import driver as loihi

    return (loihi.run if board == "loihi" else braindrop.run)(network, **options)


def _represent_a_constant(board: str) -> None:
    import nengo

    with nengo.Network(seed=0) as network:
        pool = nengo.Ensemble(64, 1, max_rates=nengo.dists.Uniform(100, 120))
        nengo.Connection(nengo.Node(0.5), pool)
        nengo.Probe(pool)
    decoded = _run(board, network, duration=0.3, dt=0.001)[0][150:].mean()
    if not abs(decoded - 0.5) < 0.4:
        raise RuntimeError(f"an input of 0.5 was decoded as {decoded:.2g}")


def _run_job(board: str, job: Path) -> None:
    import numpy as np

    from spikedyn.hardware import serialization

    network, options = serialization.read(job)
    data = _run(board, network, **options)
    np.savez(job.with_name(DATA), *(np.asarray(rows, dtype=float) for rows in data))


def main(board: str, report: str, job: str = "") -> int:
    """Do the job or the test, and return the exit status."""
    verdict = f"{SDKS[board]} does not import"
    try:
        # The SDK is imported before Nengo, so that a broken one is reported at once.
        import_module(SDKS[board])
        Path(report).write_text(WAITING, encoding="utf-8")
        verdict = "the network failed" if job else "a test network failed"
        if job:
            _run_job(board, Path(job))
        else:
            _represent_a_constant(board)
        verdict = PASSED
    except Exception as error:
        traceback.print_exc()
        verdict += f": {type(error).__name__}: {' '.join(str(error).split())[:300]}"
    Path(report).write_text(verdict, encoding="utf-8")
    return int(verdict != PASSED)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

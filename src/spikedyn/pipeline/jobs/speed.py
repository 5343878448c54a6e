"""A short, fixed piece of work, whose time relates one processor's speed to another's."""

import re
import time
from collections.abc import Callable
from functools import cache

from spikedyn.pipeline import store

REFERENCE = 7.0
"""The probe's milliseconds on an AMD EPYC with AVX2, in whose seconds all costs are estimated."""
_AVX512 = 1.3
"""What the jobs gain from AVX-512 beyond what the probe gains, as measured on the nightly run."""


def probe(rounds: int = 3) -> float:
    """The CPU milliseconds of some Python, some arithmetic on arrays and some matrix products.

    Each part counts with its best round. Changing the work outdates the baseline's costs.
    """
    import numpy as np

    # BLAS gives a product of this size to one thread.
    left, right, vector = np.full((56, 64), 0.5), np.full((64, 64), 0.5), np.ones(20_000)
    product = vector.copy()
    parts = (
        lambda: sum(len(str(number)) for number in range(20_000)),
        lambda: [np.multiply(vector, vector, out=product).size for _ in range(400)],
        lambda: [(left @ right).size for _ in range(200)],
    )
    times = [[_milliseconds(part) for part in parts] for _ in range(rounds)]
    return sum(map(min, zip(*times, strict=True)))


def _milliseconds(work: Callable[[], object]) -> float:
    started = time.thread_time()
    work()
    return 1000 * (time.thread_time() - started)


@cache
def slowness(work: float = 0) -> float:
    """How many seconds this processor needs for one second of the reference's work.

    On a virtual machine, the probe can read half the speed for a few seconds. So the more seconds
    of `work` are to be estimated, the longer it looks for a quick round, up to about 4 s.
    """
    rounds = min(max(30, round(work / 2)), 500)
    return _corrected(probe(rounds)) / REFERENCE or 1.0  # a coarse clock may not have moved


def _corrected(milliseconds: float) -> float:
    """The probe's time, as if it gained as much from this processor's vectors as the jobs do."""
    wide = "avx512f" in store.processor().get("instructions", "")
    return milliseconds / _AVX512 if wide else milliseconds


def line() -> str:
    """The probe's time, for a job's log."""
    return f"the speed probe took {probe():.2f} ms"


def logged(log: str) -> list[float]:
    """The corrected milliseconds in a log's `line`, if it has one."""
    found = re.findall(r"^the speed probe took ([\d.]+) ms", log, re.MULTILINE)
    return [_corrected(float(milliseconds)) for milliseconds in found]

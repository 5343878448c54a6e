"""Settings of the process that a job runs in."""

import ctypes
import os
import re
import resource
import signal
import sys

_PR_SET_PDEATHSIG = 1
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3


def limit_threads(threads: int) -> None:
    """Size every thread pool. The libraries read these as they load, so this comes first."""
    pools = ("OMP", "OPENBLAS", "MKL", "NUMBA")
    for name in (*(f"{p}_NUM_THREADS" for p in pools), "VECLIB_MAXIMUM_THREADS", "PJRT_NPROC"):
        os.environ[name] = str(threads)
    flags, serial = os.environ.get("XLA_FLAGS", ""), "--xla_cpu_multi_thread_eigen=false"
    if threads == 1 and serial not in flags:
        os.environ["XLA_FLAGS"] = f"{flags} {serial}".strip()


def keep_freed_memory() -> None:
    """Have glibc reuse the memory of large temporaries, and not fault in new pages for each."""
    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(_M_MMAP_THRESHOLD, 32 * 2**20)  # the most that it allows
        mallopt(_M_TRIM_THRESHOLD, 256 * 2**20)


def end_with_parent() -> None:
    """Have Linux kill this process if the one that started it dies."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def interrupt(*_: object) -> None:
    """Stop for Ctrl-C. A compiler's callback can swallow the exception, but not the alarm."""
    signal.alarm(3)
    raise KeyboardInterrupt


def usage() -> str:
    """The CPU time and the peak memory of this process and of those that it has waited for."""
    own, children = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    seconds = sum(part.ru_utime + part.ru_stime for part in (own, children))
    peak = max(own.ru_maxrss, children.ru_maxrss) >> (20 if sys.platform == "darwin" else 10)
    return f"used {seconds:.2f} CPU seconds, and {peak} MiB at most"


def logged_seconds(log: str) -> float:
    """The CPU time in a log's line of `usage`; 0 if it has none."""
    return sum(map(float, re.findall(r"^used ([\d.]+) CPU seconds", log, re.MULTILINE)))

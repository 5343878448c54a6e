"""Settings of the process that a job runs in."""

import ctypes
import re
import resource
import signal
import sys

_PR_SET_PDEATHSIG = 1
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3


def keep_freed_memory() -> None:
    """Have glibc reuse the memory of large temporary arrays, which is faster than new pages."""
    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(_M_MMAP_THRESHOLD, 32 * 2**20)  # the most that it allows
        mallopt(_M_TRIM_THRESHOLD, 256 * 2**20)


def end_with_parent() -> None:
    """Have Linux kill this process if the one that started it dies."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def interrupt(*_: object) -> None:
    """Stop for Ctrl-C. The alarm ends the job even if compiled code swallows the exception."""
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

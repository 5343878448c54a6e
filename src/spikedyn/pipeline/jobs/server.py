"""A process that imports the libraries once, and forks a process for each job that it is sent.

Importing takes longer than most jobs do. The server itself runs no job and imports no experiment,
so a job finds nothing that an earlier one has left, apart from loaded libraries.
"""

import atexit
import gc
import os
import signal
import sys
import warnings
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import Connection
from typing import NoReturn

from spikedyn.pipeline.jobs import __main__ as job
from spikedyn.pipeline.jobs import process

# Importing these changes no other library, and starts no thread that a job relies on.
_LIBRARIES = """
    PIL fontTools hyperopt jax jaxlib jinja2 llvmlite matplotlib mpl_toolkits nengo numba numpy
    pandas pyarrow pydantic scipy seaborn tabulate
"""
_OURS = """
    compiled datasets deep engine kit networks neurons pipeline signal solvers stats synapses
    temporal utils
"""
_SHARED = (
    *(f"{name}." for name in _LIBRARIES.split()),
    *(f"spikedyn.{name}." for name in _OURS.split()),
)


def serve(scheduler: Connection, threads: int) -> None:
    """Answer each command line with the job's process ID, and when asked with its exit code."""
    process.end_with_parent()
    process.limit_threads(threads)
    gc.disable()
    # The one other thread is that of pyarrow's allocator, which prepares for a fork.
    warnings.filterwarnings("ignore", "This process .* is multi-threaded", DeprecationWarning)
    used: dict[str, list[str]] = defaultdict(list)  # by action: what its jobs had to import
    while True:
        words = scheduler.recv()
        _preload([f"{__package__}.{words[0]}", *used.pop(words[0], ())])
        with open(os.memfd_create("imported"), "r+") as imported:
            if not (pid := os.fork()):
                scheduler.close()
                _run(words, imported.fileno())
            # Ctrl-C reaches the job too, which is given the time to stop.
            handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
            scheduler.send(pid)
            scheduler.recv()  # until then Snakemake may look the ID up, however short the job
            status = os.waitpid(pid, 0)[1]
            signal.signal(signal.SIGINT, handler)
            scheduler.send(os.waitstatus_to_exitcode(status))
            imported.seek(0)
            used[words[0]] += imported.read().split()


def _preload(modules: Iterable[str]) -> None:
    """Import in silence. A job meets any fault again, and has a log to report it in."""
    terminal = os.dup(2)
    with open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), 2)
    for module in modules:
        with suppress(Exception):
            import_module(module)
    sys.stderr.flush()
    os.dup2(terminal, 2)
    os.close(terminal)
    gc.freeze()


def _run(words: list[str], imported: int) -> NoReturn:
    """Be the job, and then list in the file `imported` what the server could have loaded."""
    code = 1
    try:
        atexit._clear()
        if legacy := sys.modules.get("numpy.random"):
            legacy.seed()  # or every job that gives no seed would draw the same numbers
        before = set(sys.modules)
        code = job.main(words)
        new = [name for name in [*sys.modules] if name not in before]
        os.write(imported, " ".join(n for n in new if f"{n}.".startswith(_SHARED)).encode())
    except BaseException:
        sys.excepthook(*sys.exc_info())
    finally:
        with suppress(BaseException):
            atexit._run_exitfuncs()
            sys.stdout.flush()
            sys.stderr.flush()
        os._exit(code)


if __name__ == "__main__":
    with suppress(EOFError, ConnectionError, KeyboardInterrupt):
        serve(Connection(int(sys.argv[1])), int(sys.argv[2]))
    atexit._run_exitfuncs()
    os._exit(0)  # taking the libraries apart would take longer than most jobs

"""The fork server: a process that imports the libraries once, and forks a child for each job.

Importing takes longer than most jobs do. The server runs no job itself and imports no experiment,
so a job inherits nothing from earlier jobs except loaded libraries.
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

from spikedyn.pipeline import fingerprints
from spikedyn.pipeline.jobs import __main__ as job
from spikedyn.pipeline.jobs import environment, process

# Importing these changes no other library, and starts no thread that a job relies on.
_LIBRARIES = """
    PIL fontTools hyperopt jax jaxlib jinja2 llvmlite matplotlib mpl_toolkits nengo numba numpy
    pandas pyarrow pydantic scipy seaborn tabulate
"""
_SHARED = ("spikedyn.", *(f"{name}." for name in _LIBRARIES.split()))
# Experiments are never preloaded, nor are the packages that patch other libraries.
_PRIVATE = ("spikedyn.compat", "spikedyn.experiments", "spikedyn.hardware")


def serve(scheduler: Connection, threads: int) -> None:
    """Answer each command line with the job's process ID, and when asked with its exit code."""
    process.end_with_parent()
    fingerprints.import_from_source()
    environment.isolate(threads)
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


def _is_shared(module: str) -> bool:
    name = getattr(sys.modules[module], "__name__", module)  # an old path has its new name here
    return f"{name}.".startswith(_SHARED) and not name.startswith(_PRIVATE)


def _preload(modules: Iterable[str]) -> None:
    """Import without a word. If an import fails, the job tries it again and logs the error."""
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
    """Run the job, and list in the file `imported` the modules that the server could preload."""
    code = 1
    try:
        atexit._clear()
        if legacy := sys.modules.get("numpy.random"):
            legacy.seed()  # or every job that gives no seed would draw the same numbers
        before = set(sys.modules)
        code = job.main(job.parse(words))
        new = [name for name in [*sys.modules] if name not in before and _is_shared(name)]
        os.write(imported, " ".join(new).encode())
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

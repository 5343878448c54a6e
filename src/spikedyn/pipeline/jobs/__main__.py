"""Run one job: ``python -m spikedyn.pipeline.jobs ACTION ORDER --log FILE``."""

import argparse
import ctypes
import gc
import json
import os
import signal
import sys
import traceback
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from spikedyn.kit import PipelineError
from spikedyn.pipeline.jobs import console
from spikedyn.pipeline.store import locks, receipts
from spikedyn.utils.files import recall

_PR_SET_PDEATHSIG = 1
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3


def limit_threads(threads: int) -> None:
    """Size every thread pool. The libraries read these as they load, so this comes first."""
    pools = ("OMP", "OPENBLAS", "MKL", "NUMBA")
    for name in (*(f"{p}_NUM_THREADS" for p in pools), "VECLIB_MAXIMUM_THREADS", "PJRT_NPROC"):
        os.environ[name] = str(threads)
    if threads == 1:
        flags = os.environ.get("XLA_FLAGS", "")
        os.environ["XLA_FLAGS"] = f"{flags} --xla_cpu_multi_thread_eigen=false".strip()


def keep_freed_memory() -> None:
    """Have glibc reuse the memory of large temporaries, and not fault in new pages for each."""
    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(_M_MMAP_THRESHOLD, 32 * 2**20)  # the most that it allows
        mallopt(_M_TRIM_THRESHOLD, 256 * 2**20)


def end_with_scheduler() -> None:
    """Have Linux kill this job if Snakemake dies. Elsewhere, the next run waits for the job."""
    locks.hold_as_job()
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def interrupt(*_: object) -> None:
    """Stop for Ctrl-C. A compiler's callback can swallow the exception, but not the alarm."""
    signal.alarm(3)
    raise KeyboardInterrupt


def load(action: str, order: dict[str, Any]) -> ModuleType:
    """Import all that the job needs, with the garbage collector off.

    Imports leave many lasting objects and no garbage, and are much of a short job. Frozen, those
    objects are also passed over by every later collection.
    """
    gc.disable()
    module = import_module(f"spikedyn.pipeline.jobs.{action}")
    if part := {"simulate": "simulate", "draw": "plot"}.get(action):
        import_module("spikedyn.pipeline.catalog").load(order["experiment"], part)
    gc.freeze()
    gc.enable()
    return module


def work(action: str, path: Path, shard: int | None) -> None:
    """Carry out the order in a file, and give a receipt for it if it asks for one."""
    order = recall(path, json.load)
    if order is None:
        raise PipelineError(f"{path}: this job's order is missing or damaged; run again")
    limit_threads(order.get("threads", 1))
    keep_freed_memory()
    receipt = order.pop("receipt", None)
    if receipt:
        receipts.path(receipt["outputs"]).unlink(missing_ok=True)
    load(action, order).run({**order, "shard": shard})
    if receipt:
        receipts.issue(**receipt)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action")
    parser.add_argument("order", type=Path, help="a file of JSON")
    parser.add_argument("--local", action="store_true", help="end when the scheduler does")
    parser.add_argument("--shard", type=int)
    parser.add_argument("--log", type=Path, required=True)
    args = parser.parse_args()
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, interrupt)
    try:
        console.divert(args.log)
        if args.local:
            end_with_scheduler()
        work(args.action, args.order, args.shard)
    except Exception as error:
        kind = "" if isinstance(error, PipelineError) else f"{type(error).__name__}: "
        console.announce(f"error: {kind}{error} (details in {args.log})")
        traceback.print_exc()
        return 1
    finally:
        console.share_file(args.log).unlink(missing_ok=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())

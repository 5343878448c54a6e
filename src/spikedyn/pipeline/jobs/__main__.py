"""Run one job: ``python -m spikedyn.pipeline.jobs ACTION ORDER --log FILE``."""

import argparse
import gc
import json
import signal
import sys
import traceback
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from spikedyn.kit import PipelineError
from spikedyn.pipeline.jobs import console, process
from spikedyn.pipeline.store import locks, receipts
from spikedyn.utils.files import recall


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
    process.limit_threads(order.get("threads", 1))
    process.keep_freed_memory()
    receipt = order.pop("receipt", None)
    if receipt:
        receipts.path(receipt["outputs"]).unlink(missing_ok=True)
    load(action, order).run({**order, "shard": shard})
    if receipt:
        receipts.issue(**receipt)


def main(words: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action")
    parser.add_argument("order", type=Path, help="a file of JSON")
    parser.add_argument("--local", action="store_true", help="end when the scheduler does")
    parser.add_argument("--shard", type=int)
    parser.add_argument("--log", type=Path, required=True)
    args = parser.parse_args(words)
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, process.interrupt)
    try:
        console.divert(args.log)
        if args.local:
            locks.hold_as_job()  # where a job can outlive the scheduler, the next run waits for it
            process.end_with_parent()
        work(args.action, args.order, args.shard)
        print(process.usage())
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

"""Run one job: ``python -m spikedyn.pipeline.jobs ACTION SPEC --log FILE``."""

import argparse
import faulthandler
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
from spikedyn.pipeline import fingerprints
from spikedyn.pipeline.jobs import console, environment, process, speed
from spikedyn.pipeline.jobs.guard import Guard
from spikedyn.pipeline.store import locks, receipts
from spikedyn.utils.files import recall


def parse(words: list[str] | None = None) -> argparse.Namespace:
    """A job's command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", help="a module of this package")
    parser.add_argument("spec", type=Path, help="a JSON file with all that the job needs to know")
    parser.add_argument("--local", action="store_true", help="end when the scheduler does")
    parser.add_argument("--supervised", action="store_true", help=argparse.SUPPRESS)
    parser.add_argument("--directory", default=".", help="the folder that holds results/")
    parser.add_argument("--shard", type=int)
    parser.add_argument("--log", type=Path, required=True)
    return parser.parse_args(words)


def main(args: argparse.Namespace) -> int:
    """Run the job in this process. A failure gives one line on the terminal, and exit code 1."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, process.interrupt)
    log = args.log.absolute()
    try:
        console.divert(log)
        faulthandler.enable()  # a crash in compiled code then leaves its place in the log
        process.end_with_parent()
        spec = _read(args.spec)
        record = _read(args.spec.with_name(spec["record"])) if "record" in spec else {}
        os.chdir(args.directory)
        if args.local:
            locks.hold_as_job()  # where a job can outlive the scheduler, the next run waits for it
        _work(args.action, spec | {"shard": args.shard}, record)
        if args.action == "simulate":
            print(speed.line())
        print(process.usage())
    except (Exception, SystemExit) as error:
        kind = "" if isinstance(error, PipelineError) else f"{type(error).__name__}: "
        console.announce(f"error: {kind}{error} (details in {args.log})")
        traceback.print_exc()
        return 1
    finally:
        console.share_file(log).unlink(missing_ok=True)
    return 0


def _read(path: Path) -> dict[str, Any]:
    found = recall(path, json.load)
    if found is None:
        raise PipelineError(f"{path}: this job's specification is missing or damaged; run again")
    return found


def _work(action: str, spec: dict[str, Any], record: dict[str, Any]) -> None:
    """Carry out the action under the guard, and write a receipt if the job is to leave one."""
    fingerprints.import_from_source()
    environment.isolate(spec.get("threads", 1))
    process.keep_freed_memory()
    guard = Guard(record, all_modules=action == "simulate")
    guard.start()
    receipt = spec.pop("receipt", None)
    if receipt:
        receipts.path(receipt[-1]).unlink(missing_ok=True)
    try:
        _load(action, spec).run(spec)
    except Exception:
        guard.check()  # an edit in mid-run is the likelier cause, so it is the one to report
        raise
    if receipt:
        receipts.issue(*receipt)


def _load(action: str, spec: dict[str, Any]) -> ModuleType:
    """Import all that the job needs, with the garbage collector off.

    Imports create many lasting objects and no garbage, so collecting during them wastes time.
    Freezing those objects keeps them out of every later collection too.
    """
    gc.disable()
    module = import_module(f"spikedyn.pipeline.jobs.{action}")
    if part := {"simulate": "simulate", "draw": "plot"}.get(action):
        import_module("spikedyn.pipeline.catalog").load(spec["experiment"], part)
    gc.freeze()
    gc.enable()
    return module


def _supervise(args: argparse.Namespace) -> int:
    """Run the job in a child process, so that this one is left to say what killed it."""
    if args.supervised:
        return main(args)
    if args.local:
        process.end_with_parent()
    if sys.platform != "linux":  # macOS's own libraries may crash in a forked process
        command = [sys.executable, *sys.orig_argv[1:], "--supervised"]
        child = os.posix_spawn(sys.executable, command, os.environ)
    elif not (child := os.fork()):
        return main(args)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the child too
    signal.signal(signal.SIGTERM, lambda number, _: os.kill(child, number))
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    console.explain_signal(code, args.log)
    return 128 - code if code < 0 else code


if __name__ == "__main__":
    sys.exit(_supervise(parse()))

"""Run one job: ``python -m spikedyn.pipeline.jobs ACTION ORDER --log FILE``."""

import argparse
import json
import os
import sys
import traceback
from importlib import import_module
from pathlib import Path

from spikedyn.kit import PipelineError
from spikedyn.pipeline.jobs import console


def limit_threads(threads: int) -> None:
    """Size every thread pool. The libraries read these as they load, so this comes first."""
    pools = ("OMP", "OPENBLAS", "MKL", "NUMBA")
    for name in (*(f"{p}_NUM_THREADS" for p in pools), "VECLIB_MAXIMUM_THREADS", "PJRT_NPROC"):
        os.environ[name] = str(threads)
    if threads == 1:
        flags = os.environ.get("XLA_FLAGS", "")
        os.environ["XLA_FLAGS"] = f"{flags} --xla_cpu_multi_thread_eigen=false".strip()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action")
    parser.add_argument("order", type=json.loads)
    parser.add_argument("--shard", type=int)
    parser.add_argument("--log", type=Path, required=True)
    args = parser.parse_args()
    limit_threads(args.order.get("threads", 1))
    try:
        console.divert(args.log)
        import_module(f"spikedyn.pipeline.jobs.{args.action}").run(
            {**args.order, "shard": args.shard}
        )
    except Exception as error:
        kind = "" if isinstance(error, PipelineError) else f"{type(error).__name__}: "
        console.announce(f"error: {kind}{error} (details in {args.log})")
        traceback.print_exc()
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())

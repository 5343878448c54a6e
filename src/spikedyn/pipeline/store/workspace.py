"""Comparing the working folder with the plan, to find the files that are damaged or stale."""

import os
import sys
import time
from collections.abc import Iterable
from pathlib import Path

from spikedyn.kit import StoreError
from spikedyn.pipeline import store
from spikedyn.pipeline.plan import Plan, SingleJob, keys
from spikedyn.pipeline.store import receipts, replaced
from spikedyn.utils.files import atomic


def review(plan: Plan) -> tuple[list[SingleJob], list[str]]:
    """The jobs whose outputs are out of date, and the damaged files, whose names it prints."""
    damaged = [
        path
        for run in plan.simulations
        if os.path.isdir(run.cache)
        for shard in range(run.shards)
        for path in run.shard_files(shard)
        if store.is_damaged(path)
    ]
    stale = []
    for job in plan.single_jobs:
        receipt = receipts.read(receipts.path(job.outputs))
        altered = receipts.changed(receipt["outputs"])
        damaged += altered
        if (
            altered
            or receipt["spec"] != keys.key(job.spec)
            or not all(map(os.path.exists, [job.key_file, *job.outputs]))
            or receipts.changed(receipt["sources"])
        ):
            stale.append(job)
    for path in damaged:
        print(f"{path}: damaged or edited, and will be recomputed", file=sys.stderr)
    return stale, damaged


def flag(stale: Iterable[SingleJob], folder: Path = Path()) -> dict[str, str]:
    """Write these jobs' key files anew, under `folder`, and say where each went.

    Snakemake then sees a changed input, whichever target was asked for. The time is in the file
    because Snakemake passes over a newer input whose contents it has seen before.
    """
    places = {}
    for job in stale:
        places[job.key_file] = str(folder / job.key_file)
        with atomic(folder / job.key_file) as temporary:
            temporary.write_text(f"{job.key} {time.time_ns()}\n")
    return places


def prepare(plan: Plan) -> dict[str, str]:
    """Make the folder fit for a run, and return the stale jobs' key files as `flag` does.

    Damaged tables are deleted at once, and other files stay until their job replaces them.
    """
    stale, damaged = review(plan)
    for job in stale:
        for path in _irreplaceable(job):
            replaced.keep(path)
    for path in damaged:
        if path.endswith(".parquet") and store.is_damaged(path):
            os.remove(path)
    return flag(stale)


def _irreplaceable(job: SingleJob) -> list[str]:
    """The files in a stale job's places that running it again would not bring back.

    These are files that the user wrote or edited, and those of a sweep over other values.
    """
    written = receipts.read(receipts.path(job.outputs))["outputs"]
    if job.action == "sweep" and _had_other_values(job):
        written = {}
    present = receipts.digests(job.outputs)
    return [path for path, digest in present.items() if written.get(path) != digest]


def _had_other_values(sweep: SingleJob) -> bool:
    try:
        before = store.read(sweep.outputs[0])[1].get("points", [])
    except StoreError:
        return False
    return [p["values"] for p in before] != [p["values"] for p in sweep.arguments["points"]]

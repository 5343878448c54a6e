"""The table of costs that ``spikedyn accept`` records, made from the logs of a finished run."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from spikedyn.pipeline import store
from spikedyn.pipeline.costs import compiling, estimates
from spikedyn.pipeline.jobs import process, speed
from spikedyn.pipeline.plan import Plan, SingleJob
from spikedyn.pipeline.plan.runs import Run


def table(plan: Plan, full: Plan, directory: Path) -> pd.DataFrame:
    """The CPU `seconds` of each `step`, and the `probe_ms` of the processor that ran it.

    Unlike wall time, CPU time is fair on a busy machine. Whatever has no current result in
    `directory`, as ``fair_comparison`` may not, keeps its earlier row.
    """
    others = [job for job in plan.single_jobs if job.action in estimates.RECORDED_ACTIONS]
    jobs: list[Run | SingleJob] = [*plan.simulations, *others]
    logs = {estimates.row_name(job): _logs(job, directory) for job in jobs}
    shared = {run.key for run in plan.every_run}
    for run in (run for run in full.every_run if run.key not in shared):
        logs[estimates.at_full(estimates.row_name(run))] = _logs(run, directory)
    probes = [ms for texts in logs.values() for text in texts for ms in speed.logged(text)]
    # The probe that a run starts with is at its best too, since no job disturbs it.
    probe = float(np.quantile(probes, 0.1)) if probes else speed.slowness() * speed.REFERENCE
    rows = []
    for name, texts in logs.items():
        if seconds := _seconds(texts, probe):
            rows.append((name, round(seconds, 1), round(probe, 2)))
        elif name in estimates.recorded():
            rows.append((name, *estimates.recorded()[name]))
    return pd.DataFrame(rows, columns=["step", "seconds", "probe_ms"])


def _logs(job: Run | SingleJob, directory: Path) -> list[str]:
    """The log of each of a rule's jobs, or none unless all of them finished the current result."""
    if isinstance(job, SingleJob):
        paths = [directory / f"{job.log}.log"]
    else:
        result = directory / (job.shard_files(0) if job.tag else job.outputs)[0]
        if not result.exists() or store.read(result)[1]["cache_key"] != job.key:
            return []
        paths = [directory / job.log(f"{shard}.log") for shard in range(job.shards)]
    texts = [path.read_text("utf-8", "replace") if path.exists() else "" for path in paths]
    return texts if all(map(process.logged_seconds, texts)) else []


def _seconds(logs: Iterable[str], probe: float) -> float:
    """The jobs' time without the simulator's compilation, which an estimate adds by itself."""
    return sum(
        max(0.1, process.logged_seconds(log) - compiling.logged(log) * probe / speed.REFERENCE)
        for log in logs
    )

"""The order in which simulations start, and the time until the last job ends."""

import heapq
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cache

from spikedyn.pipeline import catalog
from spikedyn.pipeline.costs import compiling
from spikedyn.pipeline.costs.estimates import of_job
from spikedyn.pipeline.plan import Plan, SingleJob
from spikedyn.pipeline.plan.runs import Run

_QUICK_SHARE = 0.5  # of the work goes to the quickest figures, before the rest starts
# Seconds that no job's log counts.
_IMPORTS = 3.0  # for a fork server to load the libraries
_SCHEDULING = 0.1  # for Snakemake to start, watch and finish one job
_INTERPRETER = 1.5  # for a job that is not forked to load the libraries


def priorities(plan: Plan, cores: int) -> dict[str, int]:
    """Each simulation rule's priority, from 1 up. Snakemake starts the highest first.

    The quickest figures come first, one after another. Of the rest, the longest chains of jobs
    start first, so that the cores finish together. A chain that would end last if it waited for the
    quick figures does not wait. Timings come last, since they hold every core.
    """
    chain = chains(plan.simulations)
    shared = sum(_work(run) for run in plan.runs if not run.step.alone)
    turns: dict[str, int] = {}
    for turn, runs in enumerate(_quick_figures(plan, _QUICK_SHARE * shared)):
        turns |= dict.fromkeys(runs, turn)

    def place(run: Run) -> tuple[int, int, float]:
        if run.step.alone:
            return 3, 0, -chain[run.key]
        if chain[run.key] > (1 - _QUICK_SHARE) * shared / cores and cores > 1:
            return 0, 0, -chain[run.key]
        return 1 if run.key in turns else 2, turns.get(run.key, 0), -chain[run.key]

    order = sorted(plan.simulations, key=place, reverse=True)
    return {run.rule: priority for priority, run in enumerate(order, 1)}


def _quick_figures(plan: Plan, budget: float) -> Iterator[set[str]]:
    """The keys of the further runs that the next quickest figure needs, until `budget` is spent."""
    drawn = {figure.name for figure in plan.figures}
    work = {run.key: _work(run) for run in plan.every_run}
    waiting = []
    for entry in (entry for entry in catalog.figures() if entry.id in drawn):
        runs = [needed for run in plan.runs_for([entry]) for needed in run.lineage]
        if not any(run.step.alone for run in runs):
            waiting.append({run.key for run in runs})
    while waiting:
        quickest = min(waiting, key=lambda keys: sum(work[key] for key in sorted(keys)))
        if (budget := budget - sum(work[key] for key in quickest)) < 0:
            return
        yield quickest
        waiting = [rest for keys in waiting if (rest := keys - quickest)]


def chains(runs: Collection[Run]) -> dict[str, float]:
    """By each run's key, the seconds of one of its jobs and of those that must follow it.

    Timings are not counted among those that follow, since they wait for all other jobs anyway.
    """
    by_key, readers = {run.key: run for run in runs}, defaultdict(set)
    for run in (run for run in runs if not run.step.alone):
        for needed in run.upstream.values():
            readers[needed.key].add(run.key)

    @cache
    def chain(key: str) -> float:
        return of_job(by_key[key]) + max(map(chain, readers[key]), default=0)

    return {key: chain(key) for key in by_key}


def occupied(job: Run | SingleJob, cores: int, forked: bool) -> float:
    """The seconds that one job takes from all cores together, with its start."""
    seconds = of_job(job) + _SCHEDULING + (0 if forked else _INTERPRETER)
    return seconds * (cores if _is_alone(job) else 1)


def wall_time(jobs: Sequence[tuple[Run | SingleJob, int]], cores: int, forked: bool) -> float:
    """The seconds until so many jobs of each rule have run, with all that the user waits for."""
    runs = [job for job, _ in jobs if isinstance(job, Run)]
    serial, drawing, shared = _IMPORTS + compiling.seconds(runs), 0.0, []
    for job, count in jobs:
        seconds, action = occupied(job, 1, forked), getattr(job, "action", "simulate")
        if _is_alone(job) or action not in ("simulate", "gather", "draw"):
            serial += seconds * count  # the claims and the pages wait for all the others
        else:
            shared += [seconds] * count
            drawing = max(drawing, seconds * (action == "draw"))
    loads = [0.0] * cores
    for seconds in sorted(shared, reverse=True):
        heapq.heapreplace(loads, loads[0] + seconds)
    longest = max(chains([run for run in runs if not run.step.alone]).values(), default=0)
    return serial + max(*loads, longest + drawing)


def _is_alone(job: Run | SingleJob) -> bool:
    return isinstance(job, Run) and job.step.alone


def _work(run: Run) -> float:
    return of_job(run) * run.shards

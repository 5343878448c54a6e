"""What a run shows: its cost, a progress bar and a summary, made from Snakemake's log events."""

import logging
import os
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from tabulate import tabulate

from spikedyn.pipeline import costs, store
from spikedyn.pipeline.cli.progress import Bar
from spikedyn.pipeline.jobs import console
from spikedyn.pipeline.plan import Plan, SingleJob
from spikedyn.pipeline.plan.runs import Run
from spikedyn.pipeline.report import presentation
from spikedyn.pipeline.report.presentation import duration
from spikedyn.pipeline.snakemake_internals import ABOUT_FAILURE, IDLE, STOPPING, Listener

_FAR_ABOVE = 2  # times the usual cost of the scale
_ROWS = 12
# With these options, a run can succeed without making its targets.
_PARTIAL = ("until", "omit_from", "allowed_rules", "batch", "immediate_submit")


def attach(plan: Plan, requested: Collection[str], args: Namespace, runs_jobs: bool) -> None:
    """Warn of a costly run, and for ``spikedyn run`` replace Snakemake's log on the terminal.

    Snakemake fills `requested` later, with the names of the rules that the targets need.
    """
    brief = getattr(args, "spikedyn_brief", False) and (
        runs_jobs or (args.dryrun and not args.delete_all_output)
    )
    if brief:
        screen = Screen(plan, requested, args)
        screen.attach(screen.lets_through)
    else:
        Estimate(plan).attach()
    Scorecard(plan, requested, args, runs_jobs).attach()


class Scorecard(Listener):
    """Prints the scorecard after all else, if the targets include it and it is up to date.

    Snakemake's ``onsuccess`` cannot do this, because it is skipped when nothing has to be done.
    """

    def __init__(
        self, plan: Plan, requested: Collection[str], args: Namespace, runs_jobs: bool
    ) -> None:
        super().__init__()
        self.rule, self.requested = plan.scorecard.rule, requested
        self.path = Path(plan.scorecard.arguments["text"]).absolute()
        self.runs_jobs = runs_jobs
        self.current = False
        self.incomplete = any(vars(args).get(option) for option in _PARTIAL)

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        self.current |= message.startswith(IDLE) or (self.runs_jobs and hasattr(record, "stats"))
        self.incomplete |= record.levelno >= logging.ERROR or message.startswith(STOPPING)

    def close(self) -> None:
        if self.current and not self.incomplete and self.rule in self.requested:
            self.current = False  # Python closes every handler again as it exits
            print(f"\n{self.path.read_text(encoding='utf-8').rstrip()}", flush=True)
        super().close()


class Estimate(Listener):
    """Learns from Snakemake how many jobs of each rule will run, and warns if that is costly."""

    def __init__(self, plan: Plan) -> None:
        super().__init__()
        self.plan = plan
        self.rules: dict[str, Run | SingleJob] = {run.rule: run for run in plan.simulations}
        self.rules |= {job.rule: job for job in plan.single_jobs}
        self.jobs: Counter[str] = Counter()
        self.each: dict[str, float] = {}

    def emit(self, record: logging.LogRecord) -> None:
        if hasattr(record, "stats") and not self.jobs:
            self.jobs.update({rule: n for rule, n in record.stats.items() if rule in self.rules})
            self.each = {rule: costs.of_job(self.rules[rule]) for rule in self.jobs}
            self.begin()

    @property
    def seconds(self) -> dict[str, float]:
        """The cost of all the jobs of each rule."""
        return {rule: n * self.each[rule] for rule, n in self.jobs.items()}

    def begin(self) -> None:
        total, usual = sum(self.seconds.values()), costs.usual(self.plan)
        if total <= _FAR_ABOVE * usual:
            return
        lines = [
            f"warning: this run needs about {duration(total)} of CPU time, where all of "
            f"scale={self.plan.scale} usually needs {duration(usual)}. The largest parts:"
        ]
        for rule, seconds in Counter(self.seconds).most_common(3):
            if isinstance(run := self.rules[rule], Run) and seconds > total / 20:
                changes = list(dict.fromkeys(run.departures("standard")))
                lines.append(f"  {duration(seconds):>7}  {run.name}: {', '.join(changes[:3])}")
        lines.append("Your settings override the scale's reductions, so list only what you change.")
        print(*lines, sep="\n", file=sys.stderr, flush=True)


class Screen(Estimate):
    """All that ``spikedyn run`` prints."""

    def __init__(self, plan: Plan, requested: Collection[str], args: Namespace) -> None:
        super().__init__(plan)
        self.requested, self.dry = requested, args.dryrun
        local = args.executor == "local"
        self.cores = (args.cores if local else args.jobs) or 1
        self.where = _counted(self.cores, "core") if local else "the cluster"
        self.folder = Path(args.directory or "")
        self.home = Path.cwd()  # Snakemake has left it by the time that the log is closed
        self.bar: Bar | None = None
        self.idle = self.stopped = self.ended = False
        self.failed: list[str] = []

    def lets_through(self, record: logging.LogRecord) -> bool:
        """Whether Snakemake should print this. A job that fails has already said why."""
        message = record.getMessage()
        minor = record.levelno < logging.WARNING and not message.startswith(STOPPING)
        repeats = _event(record) == "job_error" or any(words in message for words in ABOUT_FAILURE)
        if minor or repeats:
            return False
        console.clear_line(sys.stderr)
        return True

    def emit(self, record: Any) -> None:
        super().emit(record)
        event = _event(record)
        self.idle |= record.getMessage().startswith(IDLE)
        self.stopped |= record.getMessage().startswith(STOPPING)
        if event == "job_error" and not self.stopped:
            logs = " ".join(str(self.folder / log.split(" (")[0]) for log in record.log)
            self.failed.append(f"{record.rule_name} ({logs})")
        if not self.bar:
            return
        if event == "job_info" and record.rule_name in self.each:
            job = self.rules[record.rule_name]
            self.bar.start(record.jobid, job.name, self.each[record.rule_name], record.log[0])
        elif event == "job_finished":
            self.bar.end(record.job_id)
        elif event == "job_error":
            self.bar.drop(record.jobid)

    def begin(self) -> None:
        if not self.jobs:
            return
        total = sum(self.seconds.values())
        wall = duration(max(total / self.cores, *self.each.values()))
        line = f"{_counted(self.jobs.total(), 'job')}, about {wall} on {self.where}."
        print(f"{self._table()}\n\n{line}" if self.dry else line, flush=True)
        super().begin()
        if not self.dry:
            os.environ[console.UNDER_BAR] = "1"
            self.bar = Bar(total, self.jobs.total(), self.cores)

    def close(self) -> None:
        """Say how the run ended."""
        if self.ended:
            return
        self.ended = True
        if self.bar:
            self.bar.close()
        if self.bar.unfinished if self.bar else self.failed:
            failed = f"Failed: {', '.join(self.failed[:5])}." if self.failed else "Stopped."
            print(f"{failed} Finished work is kept, and the same command resumes.", file=sys.stderr)
        elif self.bar or self.idle or self.jobs:
            print(*self._summary(), sep="\n")
        super().close()

    def _table(self) -> str:
        jobs: Counter[str] = Counter()
        seconds: dict[str, float] = {}
        for rule, cost in self.seconds.items():
            job = self.rules[rule]
            name = job.experiment if isinstance(job, Run) else "(gathering and drawing)"
            jobs[name] += self.jobs[rule]
            seconds[name] = seconds.get(name, 0) + cost
        names = sorted(seconds, key=seconds.__getitem__, reverse=True)
        groups: Mapping[str, list[str]] = {name: [name] for name in names[:_ROWS]}
        if rest := names[_ROWS:]:
            groups = {**groups, f"({len(rest)} more)": rest}
        rows = [
            (label, sum(jobs[n] for n in group), duration(sum(seconds[n] for n in group)))
            for label, group in groups.items()
        ]
        return tabulate(rows, ["to run", "jobs", "CPU time"], colalign=["left", "right", "right"])

    def _summary(self) -> list[str]:
        lines = ["Nothing to be done."] if self.idle else []
        made = [job for job in self.plan.single_jobs if job.rule in self.requested]
        if self.plan.claims in made and (self.idle or not self.dry):
            claims = store.read(self.home / self.plan.claims.outputs[0])[0].to_pandas()
            lines += ["Claims:", presentation.summary(claims)]
        files = [str(self.folder / file) for file in _to_open(made)]
        if len(files) > 3:
            files = [f"{os.path.commonpath(files) or '.'}/"]
        if files:
            verb = "It would write" if self.dry and not self.idle else "Open"
            lines.append(f"{verb} {' '.join(files)}")
        return lines


def _to_open(made: list[SingleJob]) -> list[str]:
    """The report if there is one, else the pictures and tables, else the results."""
    files = [file for job in made for file in job.outputs]
    for kinds in ((".html",), (".pdf", ".md"), ("claims.parquet",), (".parquet",)):
        if found := [file for file in files if file.endswith(kinds)]:
            return found
    return []


def _counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def _event(record: logging.LogRecord) -> str:
    return str(getattr(record, "event", ""))

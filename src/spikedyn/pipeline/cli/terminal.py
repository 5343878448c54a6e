"""What a run shows: its cost, a progress bar and a summary, made from Snakemake's log events."""

import logging
import os
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Collection, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from snakemake.utils import available_cpu_count
from tabulate import tabulate

from spikedyn.pipeline import costs, launcher, store
from spikedyn.pipeline.cli.progress import Bar
from spikedyn.pipeline.costs import schedule
from spikedyn.pipeline.jobs import console, speed
from spikedyn.pipeline.plan import Plan, SingleJob
from spikedyn.pipeline.plan.runs import MOST_JOBS, Run
from spikedyn.pipeline.report import presentation
from spikedyn.pipeline.report.presentation import duration
from spikedyn.pipeline.salvage import Salvage
from spikedyn.pipeline.snakemake_internals import ABOUT_FAILURE, IDLE, STOPPING, Listener

_FAR_ABOVE = 2  # times the usual cost of the scale
_ROWS = 12
_SPREAD = 1.3  # the factor by which a run may be slower or quicker than its estimate
# With these options, a run can succeed without making its targets.
_PARTIAL = ("until", "omit_from", "allowed_rules", "batch", "immediate_submit")


def attach(
    plan: Plan, requested: Collection[str], args: Namespace, runs_jobs: bool
) -> Salvage | None:
    """Say what a run will cost, and for ``spikedyn run`` replace Snakemake's log on the terminal.

    Snakemake fills `requested` later, with the names of the rules that the targets need. The result
    follows the run for its failures, if the run is to make its targets.
    """
    brief = getattr(args, "spikedyn_brief", False) and (
        runs_jobs or (args.dryrun and not args.delete_all_output)
    )
    if brief:
        screen = Screen(plan, requested, args)
        screen.attach(screen.lets_through)
    else:
        Estimate(plan, args if runs_jobs else None).attach()
    scorecard = Scorecard(plan, requested, args, runs_jobs)
    scorecard.attach()
    if scorecard.incomplete or not runs_jobs:
        return None
    salvage = Salvage(plan, requested, Path(getattr(args, "directory", None) or ""))
    salvage.attach()
    return salvage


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
    """Learns from Snakemake how many jobs of each rule will run, and says how long that will take.

    Without the command's `args`, it only warns of a costly run.
    """

    def __init__(self, plan: Plan, args: Namespace | None = None) -> None:
        super().__init__()
        self.plan, self.options = plan, vars(args or Namespace())
        self.folder = Path(self.options.get("directory") or "")
        self.local = self.options.get("executor") in (None, "local", "dryrun")
        jobs = self.options.get("jobs")
        slots = ((self.options.get("cores") or jobs) if self.local else jobs) or 1
        self.cores = min(slots, available_cpu_count() if self.local else MOST_JOBS)
        self.forked = self.local and sys.platform == "linux" and not os.environ.get(launcher.COLD)
        self.rules: dict[str, Run | SingleJob] = {run.rule: run for run in plan.simulations}
        self.rules |= {job.rule: job for job in plan.single_jobs}
        self.jobs: Counter[str] = Counter()
        self.each: dict[str, float] = {}
        self.slowness = 1.0

    def emit(self, record: logging.LogRecord) -> None:
        if hasattr(record, "stats") and not self.jobs:
            self.jobs.update({rule: n for rule, n in record.stats.items() if rule in self.rules})
            each = {rule: costs.of_job(self.rules[rule]) for rule in self.jobs}
            work = sum(n * each[rule] for rule, n in self.jobs.items())
            # Whether to warn depends on a ratio of costs, which needs no long probe.
            self.slowness = speed.slowness(work if self.options else 0)
            self.each = {rule: seconds * self.slowness for rule, seconds in each.items()}
            self.begin()

    @property
    def seconds(self) -> dict[str, float]:
        """The cost of all the jobs of each rule."""
        return {rule: n * self.each[rule] for rule, n in self.jobs.items()}

    @cached_property
    def wall_time(self) -> float:
        """The seconds that the user will wait."""
        jobs = [(self.rules[rule], count) for rule, count in self.jobs.items()]
        return schedule.wall_time(jobs, self.cores, self.forked) * self.slowness

    @property
    def figures(self) -> list[str]:
        """The rules that will draw a figure or a table."""
        return [figure.rule for figure in self.plan.every_figure if figure.rule in self.jobs]

    def begin(self) -> None:
        if self.jobs and self.options and self.options.get("quiet") is None:
            print(self._outlook(), self._place(), sep="", file=sys.stderr, flush=True)
        self._warn()

    def _outlook(self) -> str:
        low, high = duration(self.wall_time / _SPREAD), duration(self.wall_time * _SPREAD)
        low = low.removesuffix(f" {high.split()[-1]}")
        where = _counted(self.cores, "core") if self.local else "the cluster, without its queue"
        jobs = _counted(self.jobs.total(), "job")
        return f"{jobs}, about {duration(self.wall_time)} on {where} ({low} to {high})."

    def _place(self) -> str:
        folder = self.folder / "figures" / self.plan.label
        line = f"\nFigures appear in {folder}/ as they finish, the quick ones first."
        return line if len(self.figures) > 1 else ""

    def _warn(self) -> None:
        total, usual = sum(self.seconds.values()), costs.usual(self.plan) * self.slowness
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
        super().__init__(plan, args)
        self.requested, self.dry = requested, args.dryrun
        self.home = Path.cwd()  # Snakemake has left it by the time that the log is closed
        self.bar: Bar | None = None
        self.idle = self.stopped = self.ended = False
        self.failed: list[str] = []
        self.drawing: dict[int, bool] = {}  # by job: whether its figure is finished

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
        if self.stopped:
            # Ctrl-C may end a job before Snakemake notices it. A real failure has been printed.
            self.failed.clear()
        elif event == "job_error":
            logs = " ".join(str(self.folder / log.split(" (")[0]) for log in record.log)
            self.failed.append(f"{record.rule_name} ({logs})")
        if not self.bar:
            return
        if event == "job_info" and record.rule_name in self.each:
            job = self.rules[record.rule_name]
            self.bar.start(record.jobid, job.name, self._weight(job.rule), record.log[0])
            if job.rule in self.figures:
                self.drawing[record.jobid] = False
        elif event == "job_finished":
            self.bar.end(record.job_id)
            if record.job_id in self.drawing and len(self.figures) > 1:
                self.drawing[record.job_id] = True
                self.bar.remark = f" and {sum(self.drawing.values())}/{len(self.figures)} figures"
        elif event == "job_error":
            self.bar.drop(record.jobid)

    def begin(self) -> None:
        if not self.jobs:
            return
        text = (
            f"{self._table()}\n\n{self._outlook()}" if self.dry else self._outlook() + self._place()
        )
        print(text, flush=True)
        self._warn()
        if not self.dry:
            os.environ[console.UNDER_BAR] = "1"
            total = sum(self._weight(rule) * count for rule, count in self.jobs.items())
            self.bar = Bar(total, self.jobs.total(), self.wall_time)

    def _weight(self, rule: str) -> float:
        return schedule.occupied(self.rules[rule], self.cores, self.forked) * self.slowness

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

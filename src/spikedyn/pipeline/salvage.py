"""After a job has failed: the claims, the scorecard and the report of all the rest.

Snakemake never starts a job that lacks an input, so its ``onerror`` handler runs these three with
what there is. They get keys of their own, so the next run finds their files out of date.
"""

import re
import sys
from collections import Counter
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from spikedyn.pipeline import catalog
from spikedyn.pipeline.plan import Plan, SingleJob, keys
from spikedyn.pipeline.snakemake_internals import STOPPING, Listener


class Salvage(Listener):
    """Learns from Snakemake which jobs failed, and which were left undone.

    Snakemake fills `requested` later, with the names of the rules that the targets need.
    `folder` is the working folder as the user named it.
    """

    def __init__(self, plan: Plan, requested: Collection[str], folder: Path) -> None:
        super().__init__()
        self.plan, self.requested, self.folder = plan, requested, folder
        self._left: Counter[str] = Counter()
        self._started: dict[int, str] = {}
        self._failed: dict[int, dict[str, str]] = {}
        self._stopped = False
        self._written = ""

    def emit(self, record: Any) -> None:
        event = str(getattr(record, "event", ""))
        self._stopped |= record.getMessage().startswith(STOPPING)
        if hasattr(record, "stats") and not self._left:
            self._left.update(record.stats)
        elif event == "job_info":
            self._started[record.jobid] = record.rule_name
        elif event == "job_finished":
            self._left[self._started[record.job_id]] -= 1
            self._failed.pop(record.job_id, None)  # it was tried again
        elif event == "job_error" and record.rule_name in self.requested:
            log = record.log[0].split(" (")[0]
            self._failed[record.jobid] = {"rule": record.rule_name, "log": log}

    def write(self, execute: Callable[[SingleJob], bool]) -> None:
        """Make those of the three that were asked for. `execute` says whether a job succeeded."""
        plan = self.plan
        if self._stopped or not self._failed or not self._left:
            return
        failed = [job | {"error": _error(job["log"])} for job in self._failed.values()]
        undone = {rule for rule, count in self._left.items() if count > 0}
        absent = {path for job in plan.single_jobs if job.rule in undone for path in job.outputs}

        def attempt(job: SingleJob, **changes: Any) -> bool:
            optional = {name: job.arguments.get(name) for name in ("scores", "controls")}
            changes |= {name: "" for name, path in optional.items() if path in absent}
            arguments = job.arguments | changes | {"failed": failed}
            key = keys.key(job.key, arguments)
            done = execute(replace(job, name=f"{job.name}.partial", key=key, arguments=arguments))
            self._written = job.outputs[0] if done else self._written
            return done

        if plan.claims.rule in undone:
            tables = {
                t: at for t, at in plan.claims.arguments["tables"].items() if at[0] not in absent
            }
            # If judging crashes the process again, the figures can still be reported.
            crashed = f"Judging the claims failed; see {plan.claims.log}.log."
            everything = dict.fromkeys(map(_name, catalog.claims() + catalog.findings()), crashed)
            choices = self._lost(absent), everything
            if not any(attempt(plan.claims, tables=tables, lost=lost) for lost in choices):
                return
        if plan.scorecard.rule in undone:
            attempt(plan.scorecard)
        if plan.report.rule in self.requested:
            drawn = [figure.name for figure in plan.figures if figure.rule not in undone]
            undrawn = [figure.name for figure in plan.figures if figure.rule in undone]
            attempt(plan.report, figures=drawn, undrawn=undrawn)

    def _lost(self, absent: Collection[str]) -> dict[str, str]:
        """Why each claim or finding that reads an absent table cannot be judged."""
        logs = {job["rule"]: job["log"] for job in self._failed.values()}
        lost = {}
        for entry in catalog.claims() + catalog.findings():
            runs = [run for run in self.plan.runs_for([entry]) if run.outputs[0] in absent]
            rules = [needed.rule for run in runs for needed in run.lineage]
            rules += [f"gather_{run.name}" for run in runs]
            if cause := next(filter(logs.__contains__, rules), None):
                lost[_name(entry)] = f"It needs {cause}, which failed; see {logs[cause]}."
            elif runs:
                lost[_name(entry)] = f"The run ended before {runs[0].name} had finished."
        return lost

    def close(self) -> None:
        if self._written:
            print(f"All that did finish is in {self.folder / self._written}", file=sys.stderr)
            self._written = ""  # Python closes every handler again as it exits
        super().close()


def _name(entry: catalog.Entry) -> str:
    return f"{entry.module}:{entry.id}"


def _error(log: str) -> str:
    """The line in which a job said why it failed."""
    with suppress(OSError):
        text = Path(log).read_text("utf-8", "replace")
        if lines := re.findall(r"^error: (.*?)(?: \(details in .*\))?$", text, re.MULTILINE):
            return str(lines[-1])
    return ""

"""What the Snakefile calls: `start` before it declares any rule, and `finish` after."""

import gc
import json
import os
import shlex
import subprocess
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator, Mapping
from contextlib import chdir, contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from snakemake.exceptions import WorkflowError
from snakemake.io import ancient

from spikedyn.kit import ConfigError, PipelineError
from spikedyn.pipeline import catalog, config, fingerprints, launcher, slurm
from spikedyn.pipeline import snakemake_internals as internals
from spikedyn.pipeline.cli import arguments, terminal
from spikedyn.pipeline.config import userfiles
from spikedyn.pipeline.costs import schedule
from spikedyn.pipeline.crosscheck import rules as crosscheck
from spikedyn.pipeline.plan import Plan, SingleJob, backends, board_choice, keys
from spikedyn.pipeline.plan.runs import Run
from spikedyn.pipeline.report import presentation
from spikedyn.pipeline.salvage import Salvage
from spikedyn.pipeline.store import locks, variants, workspace
from spikedyn.utils.files import sealed
from spikedyn.utils.paths import PACKAGE

JOB_SPECS = Path(".snakemake/job_specs")
_CHOSEN_BOARDS = "_SPIKEDYN_BOARDS"
ENVVARS = (catalog.LAUNCH_FOLDER, _CHOSEN_BOARDS)
"""What a cluster's job needs from the scheduler in order to plan the same rules."""
OUTPUT_PRIORITY = 10**9
"""Gathering and drawing go before any simulation, so that a figure appears as soon as it can."""


@dataclass
class _Call:
    """One reading of the Snakefile. A workflow that uses ours as a module may make several.

    Attributes
    ----------
    embedded, folder
        Whether ours is part of another workflow, and the ``prefix`` that it was given there.
    boards
        What probing found, until it has been announced.
    stale
        For each rule that is out of date, its key file and the place where that was rewritten.
    requested
        The names of the rules that the targets need.
    owners
        For each folder of shards, the label of the first reading that declared a rule for it.
    """

    workflow: Any = None
    args: Namespace = field(default_factory=Namespace)
    purpose: arguments.Purpose = "read"
    embedded: bool = False
    folder: Path = Path()
    boards: dict[str, Any] = field(default_factory=dict)
    stale: Mapping[str, str] = field(default_factory=dict)
    requested: set[str] = field(default_factory=set)
    owners: dict[Path, str] = field(default_factory=dict)
    priorities: dict[str, int] = field(default_factory=dict)
    salvage: Salvage | None = None


_call = _Call()
_scratch = cache(TemporaryDirectory)


def start(given: Mapping[str, Any], workflow: Any, snakefile: str = "") -> Plan:
    """The plan for Snakemake's ``config``. Nothing under results/ is written yet.

    A call that only reads takes no lock and probes no board, so it can be made during a run.
    """
    global _call
    args = internals.command_line() or Namespace()
    purpose = "read" if internals.is_dry_run(workflow) else arguments.purpose(args)
    is_job = internals.is_cluster_job(workflow)
    if is_job or (is_job is None and _CHOSEN_BOARDS in os.environ and not _call.workflow):
        purpose = "job"
    owners = _call.owners if _call.workflow is workflow else {}
    _call = _Call(
        workflow, args, purpose, internals.is_embedded(workflow, snakefile), owners=owners
    )
    catalog.note_launch_folder()
    fingerprints.import_from_source()
    with _one_line_errors():
        _call.folder = _prefix(workflow)
    with _one_line_errors(), chdir(_call.folder):
        loaded = config.load(_overrides(given))
        if purpose in ("run", "edit"):
            locks.hold_folder(alone=not _call.embedded)
            if not _call.embedded:
                slurm.settle(getattr(args, "executor", None))
        plan = Plan(loaded, _choose_boards(loaded.settings), _targets())
        plan.single_jobs += crosscheck.single_jobs()
    _prepend("PYTHONPATH", PACKAGE.parent)  # jobs must find the code that was hashed
    if not _call.embedded:
        _prepend("PATH", Path(sys.executable).parent)
    return plan


def finish(plan: Plan) -> None:
    """Refuse a target that cannot be made. Only then, make the working folder ready for the run."""
    if _call.purpose == "job":
        return
    with _one_line_errors(), chdir(_call.folder):
        if not _call.embedded:  # another workflow's later rules are not known yet
            arguments.check_targets(_call.args, _call.workflow, plan.broken)
        plan.warn_of_broken()
        if _call.purpose == "run":
            variants.record(plan.config)
            board_choice.record(_call.boards, plan.config.settings)
            _call.stale = workspace.prepare(plan)
        else:
            _call.stale = workspace.flag(workspace.review(plan)[0], Path(_scratch().name))
        _call.salvage = terminal.attach(plan, _call.requested, _call.args, _call.purpose == "run")
    launcher.install()


def stands_alone() -> bool:
    """Whether ours is the whole workflow. Another's handlers are not ours to replace."""
    return not _call.embedded


def report_the_rest(plan: Plan) -> None:
    """After a job has failed, judge and report all that did finish."""

    def execute(job: SingleJob) -> bool:
        line = output_command(job, plan)(None, None)
        return not subprocess.call(f"{line} --log {shlex.quote(job.log)}.log", shell=True)

    if _call.salvage:
        _call.salvage.write(execute)


@contextmanager
def _one_line_errors() -> Iterator[None]:
    gc.disable()  # planning keeps most of what it makes, such as every module's syntax tree
    try:
        yield
    except PipelineError as error:
        sys.exit(f"error: {error}")
    except OSError as error:
        sys.exit(f"error: {error.filename or Path.cwd()}: {error.strerror}")
    finally:
        gc.freeze()
        gc.enable()


def _prefix(workflow: Any) -> Path:
    """The folder that a ``module`` statement's ``prefix`` puts all our files in."""
    found = {internals.path_prefix(workflow, f"{top}/x") for top in ("results", "figures", "logs")}
    if len(found) > 1 or None in found:
        raise ConfigError("replace_prefix: spikedyn's folders must stay together; use prefix")
    folder = Path(str(found.pop()))
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def _overrides(given: Mapping[str, Any]) -> dict[str, Any]:
    """The user's settings. Another workflow's config may also hold keys that are not ours."""
    if not _call.embedded:
        files, words = internals.config_sources(_call.workflow)
        return userfiles.overrides(files, words, given)
    known = {*config.Settings.model_fields, *catalog.experiments(), *catalog.broken(), "sweep"}
    ours = {key: value for key, value in given.items() if str(key).partition(".")[0] in known}
    if others := [str(key) for key in given if key not in ours]:
        print(f"note: spikedyn does not use the config keys {', '.join(others)}", file=sys.stderr)
    return userfiles.overrides((), None, ours)


def _targets() -> list[str]:
    """The targets as typed. No target means ``all``."""
    return list(getattr(_call.args, "targets", ())) or ["all"]


def _choose_boards(settings: config.Settings) -> list[str]:
    """The boards to plan for. Only a run probes them; other calls go by the last run."""
    for board in backends.BOARDS:
        internals.limit_resource(_call.workflow, board, 1)
    if _call.purpose == "job":
        return os.environ.setdefault(_CHOSEN_BOARDS, "none").split(",")
    if _call.purpose == "run":
        _call.boards = board_choice.survey(settings)
        chosen = [board for board, found in _call.boards.items() if found.available]
    else:
        known = {"emulator": [], "require": list(backends.BOARDS)}
        chosen = known.get(settings.hardware, board_choice.recorded(settings.label, Path()))
    os.environ[_CHOSEN_BOARDS] = ",".join(chosen) or "none"
    return chosen


def simulations(plan: Plan) -> list[Run]:
    """The runs to declare. Two ``module`` statements may share a run, which only one declares."""
    return [
        run
        for run in plan.simulations
        if _call.owners.setdefault(_call.folder / run.cache, plan.label) == plan.label
    ]


def inputs(rule: Run | SingleJob) -> Callable[[Any], list[str]]:
    """A rule's input function. Snakemake calls it only if the targets need the rule."""
    call = _call

    def files(wildcards: Any) -> list[str]:
        call.requested.add(rule.rule)
        if isinstance(rule, SingleJob):
            # The key file counts as a newer input just when the outputs are out of date.
            return [*rule.sources, call.stale.get(rule.key_file) or ancient(rule.key_file)]
        if rule.backend in (*backends.BOARDS, *backends.STAND_INS):
            board_choice.announce(call.boards)
            call.boards = {}
        return rule.inputs

    return files


def threads(run: Run) -> int:
    """The threads of a run's jobs. A timing takes every core, so that nothing disturbs it."""
    return _cores() if run.step.alone else run.step.threads


def _cores() -> int:
    with suppress(WorkflowError):  # a call that runs nothing need not be given --cores
        return _call.workflow.cores
    return 1


def priority(run: Run, plan: Plan) -> int:
    """The priority of a run's jobs, which brings the quick figures first."""
    _call.priorities = _call.priorities or schedule.priorities(plan, _cores())
    return _call.priorities[run.rule]


def simulation_command(run: Run) -> Callable[..., str]:
    """The `command` of a run's jobs."""
    return command("simulate", lambda: json.loads(run.job_spec()), lambda: run.fingerprinted)


def output_command(rule: SingleJob, plan: Plan) -> Callable[..., str]:
    """The `command` of a job that gathers, draws or judges. It ends by writing its receipt."""

    def covered() -> set[str]:
        """All that the plan has hashed, except the data files that only simulations read."""
        data = {os.path.abspath(path) for run in plan.simulations for path in run.step.files}
        return set() if rule.action == "gather" else fingerprints.recorded.keys() - data

    receipt = [keys.key(rule.spec), rule.sources, rule.outputs]
    return command(rule.action, lambda: json.loads(rule.spec) | {"receipt": receipt}, covered)


def command(
    action: str, spec: Callable[[], Mapping[str, Any]], covered: Callable[[], set[str]] = set
) -> Callable[..., str]:
    """A rule parameter that gives a job's shell command, and writes the job's `spec` to a file.

    `covered` names the fingerprints that the job must match. Snakemake does not record a parameter
    that is a function of the output, so moving the interpreter reruns nothing.
    """
    call = _call

    @cache
    def line() -> str:
        record = _write(call, {name: fingerprints.recorded[name] for name in sorted(covered())})
        path = _write(call, {**spec(), "record": record.name})
        words = [*launcher.JOB, action, str(path)]
        if call.purpose != "job":  # a cluster's job outlives the scheduler, but a local one ends
            words.append("--local")
        if call.folder != Path():
            words += ["--directory", str(call.folder)]
        return f"exec {shlex.join(words)}"

    return lambda wildcards, output: line()


def _write(call: _Call, values: Mapping[str, Any]) -> Path:
    """Store JSON values for a job, under a name made from them."""
    text = json.dumps(values)
    path = call.folder / JOB_SPECS / f"{keys.key(text)}.json"
    if call.purpose in ("run", "job"):
        with sealed(path) as file:
            file.write(text.encode())
    return path


def outputs(rule: SingleJob, report: Callable[..., str]) -> list[str]:
    """A rule's outputs. `report` marks those that ``snakemake --report`` shows."""
    labels = {"name": presentation.title(rule.name)}
    return [
        report(path, category=presentation.chapter(rule.name), labels=labels)
        if rule.action == "draw" and path.endswith((".png", ".md"))
        else path
        for path in rule.outputs
    ]


def _prepend(variable: str, folder: Path) -> None:
    os.environ[variable] = os.pathsep.join(filter(None, [str(folder), os.environ.get(variable)]))

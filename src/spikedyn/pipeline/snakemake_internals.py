"""Every use of a part of Snakemake that its documentation does not promise.

Each function falls back if that part is missing or has changed, and its docstring says what is
then lost. A newer Snakemake can therefore cost a convenience, but not the run.
"""

import inspect
import json
import logging
import shutil
import subprocess
import sys
from argparse import Namespace
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from importlib import import_module
from operator import attrgetter
from pathlib import Path
from types import SimpleNamespace
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

# How some of Snakemake's log messages begin. If one changes, we print a line more or a line less.
IDLE = "Nothing to be done"
STOPPING = ("Terminating processes", "Will exit after")
ABOUT_FAILURE = (
    "CalledProcessError",
    "Exiting because a job",
    "Job failed, going on",
    "At least one job did not",
)
_UNMEASURED = "Benchmark: unable to collect"
# The parsed arguments that we read or correct.
_OPTIONS = """
    config configfile cores debug_dag delete_all_output directory dryrun executor jobs
    printshellcmds profile quiet targets
"""
_arguments: list[Namespace] = []  # of the call that is being carried out, if it came through here


def _or_else(fallback: Any) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Make a function return `fallback` if Snakemake is not as the function expects."""

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        @wraps(function)
        def guarded(*args: P.args, **kwargs: P.kwargs) -> T:
            try:
                return function(*args, **kwargs)
            except (AttributeError, ImportError, LookupError, TypeError):
                return fallback

        return guarded

    return decorate


@_or_else(None)
def command_parts() -> SimpleNamespace | None:
    """The two halves of the ``snakemake`` command, `parse` and `execute`, and its `usage`.

    Without them, ``spikedyn run`` hands its words to the whole command, and shows its plain log.
    """
    cli = import_module("snakemake.cli")
    parse, execute, new_parser = cli.parse_args, cli.args_to_api, cli.get_argument_parser
    inspect.signature(parse).bind("words")
    inspect.signature(execute).bind("args", "parser")
    attrgetter(*_OPTIONS.split())(new_parser().parse_args([]))

    def execute_and_note(args: Namespace, parser: Any) -> bool:
        _arguments[:] = [args]
        _lift_default_rate_limit(args)
        return execute(args, parser)

    return SimpleNamespace(
        parse=parse, execute=execute_and_note, usage=lambda: new_parser().format_usage()
    )


@_or_else(None)
def before_execution(correct: Callable[[Namespace], None]) -> None:
    """Have the running ``snakemake`` command pass its parsed arguments to `correct`.

    Without this, Snakemake refuses dotted keys in ``--config``, and keeps only the last one.
    """
    if parts := command_parts():

        def execute(args: Namespace, parser: Any) -> bool:
            correct(args)
            return parts.execute(args, parser)

        vars(import_module("snakemake.cli"))["args_to_api"] = execute


@_or_else(None)
def _lift_default_rate_limit(args: Namespace) -> None:
    """Local jobs need no limit. Under one, each finished job adds a scheduling pass per second."""
    limit = args.max_jobs_per_timespan
    if args.executor in (None, "local") and (limit.max_jobs, limit.timespan) == (100, 1):
        args.max_jobs_per_timespan = None


@_or_else(None)
def command_line() -> Namespace | None:
    """Snakemake's parsed arguments, which it does not give to a Snakefile. None under its API.

    Without them, a misspelt target gets no suggestion, and every call but a dry run takes the lock.
    """
    if _arguments:
        return _arguments[0]
    if "snakemake" not in Path(sys.argv[0]).parts[-2:]:
        return None
    return import_module("snakemake.cli").get_argument_parser().parse_known_args()[0]


@_or_else(False)
def is_dry_run(workflow: Any) -> bool:
    """Whether this is a dry run. Without this, only the command line can tell."""
    return workflow.output_settings.dryrun


@_or_else(None)
def is_cluster_job(workflow: Any) -> bool | None:
    """Whether another Snakemake process started this one for one job. None if that is unknown."""
    return not workflow.is_main_process


@_or_else(False)
def is_embedded(workflow: Any, snakefile: str) -> bool:
    """Whether `snakefile` is part of another workflow. Without this, it is taken to be alone."""
    return workflow.main_snakefile != snakefile


@_or_else("")
def path_prefix(workflow: Any, path: str) -> str | None:
    """What a ``module`` statement puts before `path`, or None if it changes the path otherwise."""
    changed = workflow.modifier.path_modifier.replace_prefix(path)
    return changed.removesuffix(path) if changed.endswith(path) else None


@_or_else(((), None))
def config_sources(workflow: Any) -> tuple[list[Path], list[str] | None]:
    """The config files, and the words of ``--config`` as they were typed.

    Without them, settings are as Snakemake parsed them, so the variant ``1.10`` becomes ``1.1``.
    """
    settings = workflow.config_settings
    typed = command_line() or is_cluster_job(workflow)
    return list(settings.configfiles), list(settings.config_args) if typed else None


@_or_else(None)
def limit_resource(workflow: Any, name: str, amount: int) -> None:
    """Set a default limit. Without this, the user must give ``--resources NAME=AMOUNT``."""
    if name not in workflow.global_resources:
        workflow.register_resource(name, amount)


@_or_else(None)
def targets(workflow: Any) -> tuple[list[str], list[str]] | None:
    """The rules' names, and their outputs that have no wildcard. They serve for suggestions."""
    rules = list(workflow.rules)
    files = [str(file) for rule in rules if not rule.has_wildcards() for file in rule.output]
    return [rule.name for rule in rules], files


@_or_else(True)
def can_make(workflow: Any, path: str) -> bool:
    """Whether a rule makes this file. Without this, Snakemake itself refuses an unknown one."""
    return any(rule.is_producer(path) for rule in workflow.rules)


@_or_else(None)
def replace_popen(popen: Callable[..., Any]) -> None:
    """Have Snakemake start shell commands with `popen`. Without this, no job is forked."""
    shell = sys.modules["snakemake.shell"]
    if vars(shell)["sp"] is subprocess:
        vars(shell)["sp"] = SimpleNamespace(**{**vars(subprocess), "Popen": popen})


@_or_else(None)
def accept_unmeasured_jobs() -> None:
    """Where a process has no I/O counters, as on macOS, let ``benchmark:`` record the time alone.

    Without this, Snakemake warns after every job that it could not measure the rest.
    """
    if not hasattr(import_module("psutil").Process, "io_counters"):
        import_module("snakemake.logging").logger.addFilter(_is_not_unmeasured)


def _is_not_unmeasured(record: logging.LogRecord) -> bool:
    return not str(record.msg).startswith(_UNMEASURED)


def remove_locks() -> None:
    """Remove the locks of a killed run. Without this, the user must run ``snakemake --unlock``."""
    shutil.rmtree(".snakemake/locks", ignore_errors=True)


@_or_else({})
def submitted_jobs() -> dict[str, list[Path]]:
    """The files that mark each cluster job's outputs as incomplete, by the job's id.

    Without them, a restarted run may submit a job again that is still in the queue.
    """
    notes: dict[str, list[Path]] = {}
    for path in filter(Path.is_file, Path(".snakemake/incomplete").rglob("*")):
        with suppress(ValueError):  # the run was killed while it wrote this file
            if job := json.loads(path.read_bytes()).get("external_jobid"):
                notes.setdefault(str(job), []).append(path)
    return notes


class Listener(logging.Handler):
    """A handler of Snakemake's log events. It skips an event whose fields it does not know."""

    @_or_else(False)
    def handle(self, record: logging.LogRecord) -> bool:
        return super().handle(record)

    @_or_else(None)
    def attach(self, shows: Callable[[logging.LogRecord], bool] | None = None) -> None:
        """Begin to listen. With `shows`, Snakemake prints only the events that it accepts.

        Without this, there is no progress bar, warning of cost or printed scorecard.
        """
        logger = import_module("snakemake.logging").logger
        for handler in logger.handlers:
            if shows and handler.name == "DefaultStreamHandler":
                handler.addFilter(shows)
        logger.addHandler(self)

"""What the Snakefile calls: `start` before it declares any rule, and `finish` after."""

import gc
import inspect
import json
import os
import shlex
import sys
from argparse import Namespace
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from snakemake.io import ancient

from spikedyn.kit import PipelineError
from spikedyn.pipeline import catalog, config, costs, launcher, slurm
from spikedyn.pipeline.cli import arguments, terminal
from spikedyn.pipeline.config import userfiles
from spikedyn.pipeline.crosscheck import products
from spikedyn.pipeline.plan import Plan, Product, backends, board_choice, keys
from spikedyn.pipeline.plan.runs import Run
from spikedyn.pipeline.report import presentation
from spikedyn.pipeline.store import locks, variants, workspace
from spikedyn.utils.files import sealed
from spikedyn.utils.paths import PACKAGE

ORDERS = Path(".snakemake/orders")
# Hands the choice of boards to the Snakemake processes that a cluster's jobs start.
_CHOSEN_BOARDS = "_SPIKEDYN_BOARDS"
_FIRST = 10**9  # a priority above any job's seconds
PROMPT = _FIRST - 1
"""The priority of products. Whenever a job ends, Snakemake reads the inputs of all that wait."""


@dataclass
class _Call:
    """This call of Snakemake. `stale` has the key files that flag a product, and their places."""

    args: Namespace = field(default_factory=Namespace)
    purpose: arguments.Purpose = "read"
    stale: Mapping[str, str] = field(default_factory=dict)
    requested: set[str] = field(default_factory=set)


_call = _Call()


def start(overrides: Mapping[str, Any], snakemake: Any) -> Plan:
    """The plan for these settings, with the folder made ready. A fault ends the run with one line.

    `snakemake` is the Snakefile's ``workflow``. A call that only reads takes no lock, probes no
    board and changes no file, so it can be made during a run.
    """
    _call.args = _command_line() or Namespace(dryrun=snakemake.output_settings.dryrun)
    _call.purpose = arguments.purpose(_call.args) if snakemake.is_main_process else "job"
    gc.disable()  # planning keeps most of what it makes, such as every module's syntax tree
    try:
        for path in snakemake.overwrite_configfiles if snakemake.is_main_process else ():
            userfiles.check(path)
        catalog.note_launch_folder()
        snakemake.register_envvars(catalog.LAUNCH_FOLDER)
        loaded = config.load(userfiles.undotted(overrides))
        if _call.purpose in ("run", "edit"):
            locks.hold_folder()
            slurm.settle(getattr(_call.args, "executor", None))
        plan = Plan(loaded, _choose_boards(loaded.settings, snakemake), _targets())
        plan.products += products.products()
        if _call.purpose == "run":
            _call.stale = workspace.prepare(plan)
            variants.record(loaded)
        elif _call.purpose != "job":
            _call.stale = workspace.flag(workspace.review(plan)[0], snakemake.snakemake_tmp_dir)
    except PipelineError as error:
        sys.exit(f"error: {error}")
    except OSError as error:
        sys.exit(f"error: {error.filename or Path.cwd()}: {error.strerror}")
    finally:
        gc.freeze()
        gc.enable()
    _prepend("PYTHONPATH", PACKAGE.parent)  # jobs must run the code that was hashed
    _prepend("PATH", Path(sys.executable).parent)
    return plan


def finish(plan: Plan, snakemake: Any) -> None:
    """Refuse a target that no rule makes, and from here on say what the run costs."""
    if not snakemake.is_main_process:
        return
    try:
        arguments.check_targets(_targets(), list(snakemake.rules))
    except PipelineError as error:
        sys.exit(f"error: {error}")
    launcher.install()
    _lift_default_rate_limit(_call.args)
    terminal.attach(plan, _call.requested, _call.args)


def _lift_default_rate_limit(args: Namespace) -> None:
    """Local jobs need none. Under one, each job that ends adds a scheduling pass every second."""
    limit = getattr(args, "max_jobs_per_timespan", None)
    local = getattr(args, "executor", None) in (None, "local")
    if local and limit and (limit.max_jobs, limit.timespan) == (100, 1):
        args.max_jobs_per_timespan = None


def _command_line() -> Namespace | None:
    """Snakemake's parsed arguments, unless its API was called.

    It tells a Snakefile neither the targets nor what is to be done with them, so they are taken
    from the function that is reading the Snakefile.
    """
    frame = inspect.currentframe()
    while frame and frame.f_code.co_name != "args_to_api":
        frame = frame.f_back
    return frame.f_locals["args"] if frame else None


def _targets() -> list[str]:
    return list(getattr(_call.args, "targets", ()))


def _choose_boards(settings: config.Settings, snakemake: Any) -> list[str]:
    """Only a run probes. Its jobs must plan the same rules, and other calls go by the last run."""
    for board in backends.BOARDS:
        if board not in snakemake.global_resources:
            snakemake.register_resource(board, 1)
    if _call.purpose == "job":
        return os.environ.get(_CHOSEN_BOARDS, "").split(",")
    if _call.purpose != "run":
        known = {"emulator": [], "require": list(backends.BOARDS)}
        return known.get(settings.hardware, board_choice.recorded(settings.label, Path()))
    outcomes = board_choice.survey(settings)
    board_choice.announce(outcomes)
    board_choice.record(outcomes, settings)
    chosen = [board for board, found in outcomes.items() if found.available]
    os.environ[_CHOSEN_BOARDS] = ",".join(chosen) or "none"
    snakemake.register_envvars(_CHOSEN_BOARDS)
    return chosen


def inputs(product: Product) -> Callable[[Any], list[str]]:
    """The product's sources, and its key file: newer than the outputs just if they are stale."""

    def files(wildcards: Any) -> list[str]:
        _call.requested.add(product.rule)  # Snakemake asks only about rules that the targets need
        return [*product.sources, _call.stale.get(product.key_file) or ancient(product.key_file)]

    return files


def threads(run: Run, snakemake: Any) -> int:
    """All the cores for a timing. A call that runs nothing need not have been given any."""
    return (snakemake.resource_settings.cores or 1) if run.step.alone else run.step.threads


def priority(run: Run, plan: Plan) -> int:
    """The longest chains of jobs start first, so that none is left to run beside idle cores.

    Timings come before them all, since the cores are seldom all free again.
    """
    readers = [r for r in plan.simulations if any(run is x for x in r.upstream.values())]
    own = _FIRST if run.step.alone else round(costs.of_job(run))
    return own + max((priority(reader, plan) for reader in readers), default=0)


def simulation(run: Run) -> Callable[..., str]:
    """The `command` of a run's jobs."""
    return command("simulate", lambda: json.loads(run.shard_order()))


def making(product: Product) -> Callable[..., str]:
    """The `command` of a product's job, which ends by writing its receipt."""
    receipt = {
        "order": keys.key(product.order),
        "sources": product.sources,
        "outputs": product.outputs,
    }
    return command(product.action, lambda: json.loads(product.order) | {"receipt": receipt})


def command(action: str, order: Callable[[], Mapping[str, Any]]) -> Callable[..., str]:
    """A rule parameter that gives the shell command of a job, and leaves its order in a file.

    Snakemake does not record a parameter that is a function of the rule's output. So the cache
    keys alone decide what reruns, and not the name or the place of the interpreter.
    """

    @cache
    def line() -> str:
        text = json.dumps(order())
        path = ORDERS / f"{keys.key(text)}.json"
        if _call.purpose in ("run", "job"):
            with sealed(path) as file:
                file.write(text.encode())
        # A cluster's job outlives the scheduler. A local one, its child by `exec`, ends with it.
        tie = [] if _call.purpose == "job" else ["--local"]
        job = [*launcher.JOB, action, str(path), *tie]
        return f"exec {shlex.join(job)}"

    return lambda wildcards, output: line()


def reported(product: Product, report: Callable[..., str]) -> list[str]:
    """The product's outputs; `report` marks those that ``snakemake --report`` shows."""
    labels = {"name": presentation.title(product.name)}
    return [
        report(path, category=presentation.chapter(product.name), labels=labels)
        if product.action == "draw" and path.endswith((".png", ".md"))
        else path
        for path in product.outputs
    ]


def _prepend(variable: str, folder: Path) -> None:
    os.environ[variable] = os.pathsep.join(filter(None, [str(folder), os.environ.get(variable)]))

"""What the Snakefile calls before it declares any rule."""

import os
import shlex
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from spikedyn.kit import PipelineError
from spikedyn.pipeline import catalog, config
from spikedyn.pipeline.config import userfiles
from spikedyn.pipeline.crosscheck import products
from spikedyn.pipeline.plan import Plan, Product, backends, board_choice
from spikedyn.pipeline.report import presentation
from spikedyn.pipeline.store import variants, workspace
from spikedyn.utils.paths import PACKAGE

# Hands the choice of boards to the Snakemake processes that a cluster's jobs start.
_CHOSEN_BOARDS = "_SPIKEDYN_BOARDS"


def start(overrides: Mapping[str, Any], snakemake: Any) -> Plan:
    """The plan for these settings, with the folder made ready. A fault ends the run with one line.

    `snakemake` is the Snakefile's ``workflow``.
    """
    try:
        for path in snakemake.overwrite_configfiles if snakemake.is_main_process else ():
            userfiles.check(path)
        os.environ[catalog.LAUNCH_FOLDER] = snakemake.workdir_init
        loaded = config.load(overrides)
        running = snakemake.is_main_process and not snakemake.output_settings.dryrun
        if running:
            workspace.lock()
        targets = snakemake.dag_settings.targets if snakemake.dag_settings else ()
        plan = Plan(loaded, _choose_boards(loaded.settings, snakemake), targets)
        plan.products += products.products()
        if snakemake.is_main_process:
            workspace.write_keys(plan.products)
        if running:
            workspace.discard_damaged(plan)
            variants.record(loaded)
    except PipelineError as error:
        sys.exit(f"error: {error}")
    except OSError as error:
        sys.exit(f"error: {error.filename or Path.cwd()}: {error.strerror}")
    # Jobs must run the code that was hashed, in this interpreter unless conda supplies another.
    _prepend("PYTHONPATH", PACKAGE.parent)
    _prepend("PATH", Path(sys.executable).parent)
    return plan


def _choose_boards(settings: config.Settings, snakemake: Any) -> list[str]:
    """Only the main process probes: a spawned one must plan the same rules, and leave boards be."""
    for board in backends.BOARDS:
        if board not in snakemake.global_resources:
            snakemake.register_resource(board, 1)
    if not snakemake.is_main_process:
        return os.environ.get(_CHOSEN_BOARDS, "").split(",")
    outcomes = board_choice.survey(settings)
    board_choice.announce(outcomes)
    if not snakemake.output_settings.dryrun:
        board_choice.record(outcomes, settings)
    chosen = [board for board, found in outcomes.items() if found.available]
    os.environ[_CHOSEN_BOARDS] = ",".join(chosen) or "none"
    snakemake.register_envvars(_CHOSEN_BOARDS)
    return chosen


def command(action: str) -> str:
    """The shell command that starts a job."""
    return f"{shlex.quote(Path(sys.executable).name)} -m spikedyn.pipeline.jobs {action}"


def untracked(value: str) -> Callable[..., str]:
    """A rule parameter that reruns nothing by changing, where the cache key alone must decide.

    Snakemake does not record a parameter that is a function of the rule's output.
    """
    return lambda wildcards, output: value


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

"""Snakemake's command line: what a call is for, and corrections to how Snakemake reads it."""

import argparse
import os
import re
import sys
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any, Literal

from spikedyn.kit import ConfigError, PipelineError
from spikedyn.pipeline import catalog, snakemake_internals
from spikedyn.pipeline.config import Settings, userfiles

Purpose = Literal["run", "edit", "read", "job"]
"""To run jobs, to change the folder otherwise, only to read it, or to be one job on a cluster."""

_READING = """
    archive containerize d3dag dag detailed_summary dryrun filegraph lint list_changes
    list_conda_envs list_input_changes list_params_changes list_rules list_target_rules
    list_untracked print_compilation rulegraph summary unlock
    conda_cleanup_envs conda_create_envs_only container_cleanup_images
"""
_EDITING = "cleanup_metadata cleanup_shadow delete_all_output delete_temp_output touch"


def purpose(args: argparse.Namespace) -> Purpose:
    """What a call with these arguments does."""
    given = {name for name, value in vars(args).items() if value}
    if given & {*_READING.split()} or ("reporter" in given and "report_after_run" not in given):
        return "read"
    return "edit" if given & {*_EDITING.split()} else "run"


def correct(args: argparse.Namespace, argv: Sequence[str]) -> None:
    """Make Snakemake's `args` say what was meant by `argv`, or raise a `ConfigError`.

    Every ``--config`` and ``--configfile`` counts, keys may be dotted, and a word is a setting if
    it has an ``=`` and a target if not, wherever it stands.
    """
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--config", "-C", nargs="*", action="extend")
    parser.add_argument("--configfile", "--configfiles", nargs="+", action="extend", type=Path)
    typed = parser.parse_known_args(argv)[0]
    files = typed.configfile or args.configfile
    args.configfile = [*filter(userfiles.check, files)]
    for path in set(files) - set(args.configfile):
        print(f"warning: {path} sets nothing", file=sys.stderr)
    words = [*args.targets, *(typed.config or args.config or ())]
    args.config = [userfiles.undotted_word(word) for word in words if "=" in word]
    args.targets = [word for word in words if "=" not in word]


def correct_snakemake() -> None:
    """Have the ``snakemake`` command, which is reading our profile, `correct` its arguments."""
    catalog.note_launch_folder()

    def correct_or_exit(args: argparse.Namespace) -> None:
        try:
            correct(args, sys.argv[1:])
            _require_cores(args)
        except PipelineError as error:
            sys.exit(f"error: {error}")

    snakemake_internals.before_execution(correct_or_exit)


def _require_cores(args: argparse.Namespace) -> None:
    """Snakemake would refuse this too, but only after the working folder had been prepared."""
    if (
        purpose(args) == "run"
        and args.executor in (None, "local")
        and not (args.cores or args.jobs)
    ):
        raise ConfigError("--cores: say how many cores to use, as in --cores 2 or --cores all")


def check_targets(args: argparse.Namespace, workflow: Any, broken: Mapping[str, str]) -> None:
    """Raise a `ConfigError`, with a remedy, for a target that none of the rules makes.

    `broken` has the fault of each experiment that was left out, which such a target may belong to.
    """
    options = ("targets", "forcerun", "until", "omit_from", "prioritize")
    words = [word for option in options for word in vars(args).get(option) or ()]
    names, files = snakemake_internals.targets(workflow) or (words, [])
    for target in (word for word in words if word not in names):
        path = os.path.relpath(target or ".")
        if path != "." and snakemake_internals.can_make(workflow, path):
            continue
        for name, problem in broken.items():
            if re.search(rf"(^|[/_]){re.escape(name)}($|[/_.])", path):
                raise ConfigError(problem)
        remedy = _remedy(path, names, files)
        raise ConfigError(
            "\nleft out ".join([f"{target}: unknown target; {remedy}", *broken.values()])
        )


def _remedy(target: str, names: list[str], files: list[str]) -> str:
    if found := re.match(r"(?:figures|results)/((smoke|standard|full)(?:-([^/]+))?)/", target):
        label, scale, variant = found.groups()
        if not any(f"/{label}/" in file for file in files):
            return f"that folder needs --config scale={scale}" + (
                f" variant={variant}" if variant else ""
            )
    if target in Settings.model_fields:
        return f"to change that setting, write --config {target}=VALUE"
    if "/" not in target:
        files = [name for name in names if not name.startswith(("simulate_", "gather_"))]
    # Figure 6.13, fig6_13 and Fig-6.13.png are all fig_6_13.
    words = re.findall(r"[a-z]+|\d+", re.sub(r"^figure|\.(pdf|png|svg)$", _short, target.lower()))
    close = [name for name in names if name == "_".join(words)]
    close += get_close_matches(target, files, n=1)
    return f'did you mean "{close[0]}"?' if close else "`snakemake --list-target-rules` has them"


def _short(found: re.Match[str]) -> str:
    return "fig" if found[0] == "figure" else ""

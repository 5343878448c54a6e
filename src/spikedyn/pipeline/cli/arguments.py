"""Snakemake's command line: what a call is for, and what people type that Snakemake mistakes."""

import argparse
import json
import os
import re
import sys
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any, Literal

import yaml

from spikedyn.kit import ConfigError, PipelineError
from spikedyn.pipeline import catalog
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


def mend(args: argparse.Namespace, argv: Sequence[str]) -> None:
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
    args.config = [_setting(word) for word in words if "=" in word]
    args.targets = [word for word in words if "=" not in word]


def mend_snakemake() -> None:
    """Have the ``snakemake`` command, which is reading our profile, `mend` its arguments."""
    catalog.note_launch_folder()
    from snakemake import cli

    original = cli.args_to_api

    def mended(args: argparse.Namespace, parser: argparse.ArgumentParser) -> bool:
        try:
            mend(args, sys.argv[1:])
        except PipelineError as error:
            sys.exit(f"error: {error}")
        return original(args, parser)

    cli.args_to_api = mended


def _setting(word: str) -> str:
    """``a={"b": "2"}`` for ``a.b=2``."""
    key, _, value = word.partition("=")
    top, *below = key.strip().split(".")
    if not re.fullmatch(r"[A-Za-z_][\w-]*\w", top) or not all(below):
        raise ConfigError(f"{word}: not a setting; write one as seed=1 or force.trials=2")
    if below and not value.strip():
        raise ConfigError(f"{key}: needs a value, with no space after the =")
    try:
        parsed = yaml.load(value, yaml.BaseLoader) if below or value[:1] in ("{", "[") else None
    except yaml.YAMLError:
        raise ConfigError(
            f"{key}: cannot read {value!r}; close its brackets, and quote a value that has spaces"
        ) from None
    if below:
        value = json.dumps(userfiles.undotted({".".join(below): parsed}), ensure_ascii=False)
    return f"{top}={value}"


def check_targets(targets: Iterable[str], rules: Sequence[Any]) -> None:
    """Raise a `ConfigError`, with a suggestion, for a target that none of the rules makes."""
    names = [rule.name for rule in rules]
    for target in targets:
        path = os.path.relpath(target or ".")
        if target in names or (path != "." and any(rule.is_producer(path) for rule in rules)):
            continue
        files = [str(file) for rule in rules if not rule.has_wildcards() for file in rule.output]
        raise ConfigError(f"{target}: unknown target; {_remedy(path, names, files)}")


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

"""The ``spikedyn`` command."""

import argparse
import os
import sys
from importlib import import_module
from importlib.util import find_spec
from itertools import pairwise, takewhile
from pathlib import Path

from spikedyn.kit import PipelineError
from spikedyn.utils.paths import ROOT

_COMMANDS = {
    "run": "make targets, or everything; the other arguments are Snakemake's",
    "sweep": "plot a target's claims against a setting, or a grid of them",
    "new": "write a working experiment of your own into experiments/NAME",
    "list": "the figures, whether each is up to date, and its rough cost",
    "claims": "the verdicts on the stored results",
    "doctor": "versions, threads and boards",
    "compare": "fail if the stored verdicts differ from the baseline's",
    "accept": "make the stored results the baseline, and rewrite docs/reproduction.md",
}


def run(arguments: list[str]) -> None:
    """Become Snakemake, so that signals and the exit status are its own."""
    from spikedyn.pipeline.config import userfiles

    for i, argument in enumerate(arguments):
        option, _, value = argument.partition("=")
        if option in ("--configfile", "--configfiles"):
            for path in [value] if value else takewhile(lambda a: a[:1] != "-", arguments[i + 1 :]):
                userfiles.check(path)
    # A profile has its own count, which this machine's must not replace.
    chosen = any(a.startswith(("--cores", "-c", "--jobs", "-j", "--profile")) for a in arguments)
    cores = [] if chosen else ["--cores", "all"]
    command = [sys.executable, "-m", "snakemake", *cores, "--snakefile", str(ROOT / "Snakefile")]
    os.execv(sys.executable, command + _with_shipped_profiles(arguments))


def _with_shipped_profiles(arguments: list[str]) -> list[str]:
    """Make ``--profile profiles/NAME`` ours, unless the working folder has one of that name."""
    located = []
    for before, argument in pairwise(["", *arguments]):
        prefix = "--profile=" if argument.startswith("--profile=") else ""
        path = Path(argument.removeprefix(prefix))
        is_profile = (prefix or before == "--profile") and path.parent == Path("profiles")
        ours = is_profile and not path.exists() and (ROOT / path).exists()
        located.append(f"{prefix}{ROOT / path}" if ours else argument)
    return located


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="spikedyn", description="Reproduce Voelker (2019).")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, purpose in _COMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=purpose)
        if name not in ("run", "sweep", "new", "doctor"):
            command.add_argument(
                "--directory", type=Path, default=Path(), help="where the pipeline ran"
            )
        if name in ("list", "claims"):
            command.add_argument(
                "--scale", choices=["smoke", "standard", "full"], default="standard"
            )
            command.add_argument("--variant", help="the name that the run was given")
    commands.choices["new"].add_argument("name")
    commands.choices["sweep"].add_argument("target", help="a figure, an experiment or a claim")
    commands.choices["sweep"].add_argument(
        "arguments", nargs="...", metavar="KEY=V1,V2", help="then any options of `spikedyn run`"
    )
    return parser


def main() -> None:
    arguments = sys.argv[1:]
    options = vars(_parser().parse_args(["run"] if arguments[:1] == ["run"] else arguments))
    name = options.pop("command")
    if not find_spec("snakemake"):
        sys.exit("error: the command needs the pipeline extra, as in: pip install '.[pipeline]'")
    try:
        if name == "run":
            run(arguments[1:])
        if name == "sweep":
            run(import_module("spikedyn.pipeline.cli.sweep").run_arguments(**options))
        sys.exit(import_module(f"spikedyn.pipeline.cli.{name}").main(**options))
    except PipelineError as error:
        sys.exit(f"error: {error}")

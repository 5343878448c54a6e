"""The ``spikedyn`` command."""

import argparse
import os
import sys
from difflib import get_close_matches
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType

from spikedyn import __version__
from spikedyn.kit import PipelineError

_COMMANDS = {
    "run": "make targets, or everything",
    "sweep": "plot a target's claims against a setting, or a grid of them",
    "benchmark": "tune and rank the methods on a time series of your own",
    "new": "write a working experiment of your own into experiments/NAME",
    "list": "show each figure, whether it is up to date, and its rough cost",
    "claims": "show the verdicts on the stored results",
    "clean": "find the cached shards and checkpoints that no present result uses",
    "doctor": "check the versions, threads, boards and your own experiments",
    "compare": "fail if the stored verdicts differ from the baseline's",
    "accept": "make the stored results the baseline, and rewrite docs/reproduction.md",
}


def refuse_windows() -> None:
    """End with advice on Windows. Call this before importing the rest of the pipeline."""
    if sys.platform == "win32":
        sys.exit(
            "error: the pipeline needs POSIX file locks and signals, which Windows lacks. Run it "
            "in WSL, which `wsl --install` sets up. The library (`import spikedyn`) needs no WSL."
        )


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="spikedyn", description="Reproduce Voelker (2019).")
    parser.add_argument("--version", action="version", version=f"spikedyn {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, purpose in _COMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=purpose)
        if name not in ("run", "sweep", "benchmark", "new", "doctor"):
            command.add_argument(
                "--directory", type=Path, default=Path(), help="where the pipeline ran"
            )
        if name in ("list", "claims"):
            command.add_argument(
                "--scale", choices=["smoke", "standard", "full"], default="standard"
            )
            command.add_argument("--variant", help="the name that the run was given")
    commands.choices["clean"].add_argument(
        "--delete", "--yes", "-y", action="store_true", help="delete them, and not just list them"
    )
    commands.choices["clean"].add_argument(
        "--all", action="store_true", dest="everything", help="include those that are in use"
    )
    commands.choices["new"].add_argument("name")
    commands.choices["sweep"].add_argument("target", help="a figure, an experiment or a claim")
    commands.choices["sweep"].add_argument(
        "arguments", nargs="...", metavar="KEY=V1,V2", help="then any options of `spikedyn run`"
    )
    return parser


def _dispatch(words: list[str]) -> int:
    parser = _parser()
    if not words or words == ["help"]:
        parser.print_help()
        return 0 if words else 2
    if words[0] not in _COMMANDS and not words[0].startswith("-"):
        close = get_close_matches(words[0], _COMMANDS, n=1) or [f"run {words[0]}"]
        raise PipelineError(f"{words[0]}: unknown command; did you mean `spikedyn {close[0]}`?")
    parses_itself = words[0] in ("run", "benchmark")
    options = vars(parser.parse_args(words[:1] if parses_itself else words))
    name = options.pop("command")
    refuse_windows()
    if not find_spec("snakemake"):
        raise PipelineError("the command needs the pipeline extra: pip install '.[pipeline]'")
    if parses_itself:
        options = {"words": words[1:]}
    if name == "sweep":
        name, options = "run", {"words": _command("sweep").run_arguments(**options)}
    return _command(name).main(**options)


def _command(name: str) -> ModuleType:
    return import_module(f"spikedyn.pipeline.cli.{name}")


def main() -> None:
    try:
        status = _dispatch(sys.argv[1:])
        sys.stdout.flush()
    except PipelineError as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:  # as into `head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
    except OSError as error:
        sys.exit(f"error: {error.filename or Path.cwd()}: {error.strerror}")
    sys.exit(status)

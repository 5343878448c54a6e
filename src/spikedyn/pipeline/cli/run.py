"""``spikedyn run``: Snakemake on our workflow, with a progress bar in place of its log."""

import io
import re
from contextlib import redirect_stderr
from difflib import get_close_matches
from itertools import pairwise
from pathlib import Path
from typing import Any

from snakemake.cli import main as snakemake
from snakemake.utils import available_cpu_count

from spikedyn.kit import ConfigError
from spikedyn.pipeline import catalog, snakemake_internals
from spikedyn.pipeline.cli import arguments
from spikedyn.pipeline.config import Settings
from spikedyn.utils.paths import ROOT

HELP = """\
usage: spikedyn run [TARGET ...] [OPTION ...]

Make figures, results and verdicts. With no target, make everything.

targets:
  fig_6_13, table_7_1        a figure or a table; `spikedyn list` has them all
  force, chapter_6           an experiment, or a group of them
  scorecard                  whether each statement of the thesis holds
  claims, controls, report   the verdicts, the negative controls, and the page that shows them

options:
  --config KEY=VALUE ...     settings, or an experiment's parameters: force.trials=2
  --configfile FILE ...      the same in YAML; list only what you change
  --directory DIR            put every output and cache under DIR
  --cores N                  all of them by default
  --dry-run, -n              say what would run, and what it would cost
  --verbose                  Snakemake's log in place of the bar; twice, its debugging too
  --profile profiles/slurm   run on a cluster (or profiles/sbatch)
  Any other is Snakemake's; see `snakemake --help`.

settings, with their defaults:
{settings}

The experiments' parameters are in {config}"""
_MEANINGS = {
    "scale": "smoke (tiny), standard, or full (as published; hours)",
    "seed": "the root of every trial's seed",
    "engine": "the simulator: compiled or nengo",
    "hardware": "auto, emulator (never a board) or require (only boards)",
    "hyperparameters": "published, or searched for anew",
    "gpu": "ask a cluster for a GPU to train on",
    "mnist_dir": "the folder that holds MNIST",
    "mnist_url": "where the target download_mnist fetches it",
    "released_dir": "the folder that holds the authors' trained networks",
    "released_url": "where the target download_released fetches them",
    "variant": "a name, to keep this run beside the published one",
    "figure_style": "a Matplotlib style, or a style file",
    "originals": "a folder of the thesis's figures, to show beside ours",
    "methods": "classes of your own, to run on the benchmarks",
    "loihi_python": "the interpreter that has Loihi's SDK",
    "braindrop_python": "the interpreter that has Braindrop's SDK",
}


def main(words: list[str]) -> int:
    if {"-h", "--help"} & {*words}:
        print(_help())
        return 0
    catalog.note_launch_folder()
    verbose = "--verbose" in words
    words = _with_shipped_profiles(words)
    if verbose:
        words.remove("--verbose")
    words = ["--snakefile", str(ROOT / "Snakefile"), *words]
    parts = snakemake_internals.command_parts()
    if not parts:
        return snakemake(["--cores", "all", *words])
    parser, args = _parse(words, parts)
    arguments.correct(args, words)
    # A profile has its own count, which this machine's must not replace.
    if args.cores is None and args.jobs is None and not args.profile:
        args.cores = available_cpu_count()
    if args.cores is not None and args.cores < 1:
        raise ConfigError(f"--cores: should be 1 or more, or all, got {args.cores}")
    if args.directory and Path(args.directory).is_file():
        raise ConfigError(f"--directory: should be a folder, but {args.directory} is a file")
    args.spikedyn_brief = not (verbose or args.printshellcmds or args.quiet or args.debug_dag)
    return int(not parts.execute(args, parser))


def _parse(words: list[str], parts: Any) -> tuple:
    """Snakemake's parser and arguments; a mistake gets one line, not pages of usage."""
    said = io.StringIO()
    try:
        with redirect_stderr(said):
            return parts.parse(words)
    except SystemExit as stop:
        if not stop.code:
            raise
        problem = re.split("[Ee]rror: ", said.getvalue().strip())[-1]
    except Exception as error:  # each of Snakemake's converters has its own kind
        problem = str(error)
    options = re.findall(r"--[\w-]+", parts.usage())
    wrong = [w for w in words if w.startswith("--") and w.partition("=")[0] not in options]
    close = get_close_matches(wrong[0], options, n=1) if wrong else []
    stray = problem.removeprefix("unrecognized arguments: ").split()
    if stray and all(word in words and word[:1] != "-" for word in stray):
        parser, args = _parse([word for word in words if word not in stray], parts)
        args.targets = [*args.targets, *stray]  # an option stood between these and the others
        return parser, args
    remedy = f"did you mean {close[0]}?" if close else "see `spikedyn run --help`"
    raise ConfigError(f"{problem.rstrip('.')}; {remedy}")


def _with_shipped_profiles(words: list[str]) -> list[str]:
    """Make ``--profile profiles/NAME`` ours, unless the working folder has one of that name."""
    located = []
    for before, word in pairwise(["", *words]):
        prefix = "--profile=" if word.startswith("--profile=") else ""
        path = Path(word.removeprefix(prefix))
        is_profile = (prefix or before == "--profile") and path.parent == Path("profiles")
        ours = is_profile and not path.exists() and (ROOT / path).exists()
        located.append(f"{prefix}{ROOT / path}" if ours else word)
    return located


def _help() -> str:
    lines = [
        f"  {f'{name}={str(value).lower()}':<26} {_MEANINGS.get(name, '')}"
        for name, value in Settings()
    ]
    return HELP.format(settings="\n".join(lines), config=ROOT / "config" / "config.yaml")

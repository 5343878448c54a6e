"""The options of ``spikedyn benchmark``."""

import argparse
import csv
from collections.abc import Callable
from difflib import get_close_matches
from pathlib import Path
from typing import Any, NoReturn

from spikedyn.kit import ConfigError
from spikedyn.methods import METHODS, MOST_ROWS

_DESCRIPTION = f"""\
Tune and test the methods on a time series of your own, on equal terms, and rank them.
The file may be CSV, TSV, parquet or .npy, with up to {MOST_ROWS:,} rows.

  spikedyn benchmark sunspots.csv --target spots --horizon 6
  spikedyn benchmark rig.parquet --inputs voltage,load --target speed --horizon 0"""
_OF_THE_RUN = ("cores", "profile", "config", "configfile")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ConfigError(f"{message.removeprefix('argument ')}; see `spikedyn benchmark --help`")


def parse(words: list[str]) -> tuple[argparse.Namespace, list[str]]:
    """The options, and the words that are left for ``spikedyn run``."""
    parser = _parser()
    args, rest = parser.parse_known_args(words)
    ours = [f"--{name.replace('_', '-')}" for name in vars(args)]
    for word in rest:
        close = get_close_matches(word.partition("=")[0], ours, n=1, cutoff=0.8)
        if close and word.startswith("--"):
            raise ConfigError(f"{word}: unknown option; did you mean {close[0]}?")
    if rest and not rest[0].startswith("-"):
        parser.error(f"{rest[0]}: one file is expected, and a name with spaces needs quotes")
    for name in ("inputs", "methods", "time"):
        if getattr(args, name) == []:
            parser.error(f"--{name}: names nothing")
    for name in _OF_THE_RUN:
        rest += [f"--{name}", *values] if (values := getattr(args, name)) else []
    rest += ["--directory", str(args.directory)] * (args.directory != Path())
    return args, rest + ["--dry-run"] * args.dry_run


class _Names(argparse.Action):
    """Collects names that are split by commas or spaces. One with a comma is given in quotes."""

    def __call__(self, parser: Any, namespace: Any, values: Any, option: Any = None) -> None:
        names = [name.strip() for row in csv.reader(values, skipinitialspace=True) for name in row]
        setattr(
            namespace, self.dest, [*(getattr(namespace, self.dest) or ()), *filter(None, names)]
        )


def _at_least(least: int) -> Callable[[str], int]:
    def whole_number(text: str) -> int:
        if not text.strip().isdecimal() or int(text) < least:
            raise argparse.ArgumentTypeError(f"should be a whole number from {least}, got {text}")
        return int(text)

    return whole_number


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="spikedyn benchmark",
        usage="%(prog)s FILE --target COLUMN --horizon STEPS [OPTION ...]",
        description=_DESCRIPTION,
        epilog="Any other option is that of `spikedyn run`.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("file", type=Path, metavar="FILE", help=argparse.SUPPRESS)
    names: dict[str, Any] = {"action": _Names, "nargs": "+", "metavar": "A,B"}

    add = parser.add_argument_group("the task").add_argument
    add("--target", metavar="COLUMN", help="what to predict, if several columns could be meant")
    add(
        "--horizon",
        type=_at_least(0),
        default=1,
        metavar="STEPS",
        help="how far ahead (default: 1)",
    )
    add("--inputs", **names, help="the columns to predict it from (default: the target itself)")
    add("--group", metavar="COLUMN", help="the column that tells several recordings apart")

    add = parser.add_argument_group("the contest").add_argument
    add("--methods", **names, help=f"some of {', '.join(METHODS)}; or your own, as module:Class")
    add("--evaluations", type=_at_least(1), metavar="N", help="settings that each method may try")
    add("--output", type=Path, metavar="DIR", help="instead of results/benchmarks/STEM")

    add = parser.add_argument_group("what the file may leave open").add_argument
    add("--time", **names, help="the columns that give the time, or none")
    add("--dates", type=str.lower, choices=["dmy", "mdy", "ymd"], help="the order in 01/02/03")
    add("--timezone", metavar="ZONE", help="such as Europe/Berlin, for daylight saving")
    add("--decimal", choices=[".", ","], metavar="MARK", help='the decimal mark, "." or ","')
    add("--missing", nargs="+", action="extend", default=[], metavar="CELL", help="marks no value")

    add = parser.add_argument_group("the run").add_argument
    add("--cores", "-c", nargs=1, metavar="N", help="all of them by default")
    add("--directory", "-d", type=Path, default=Path(), metavar="DIR", help="holds results/")
    add("--profile", nargs=1, metavar="DIR", help="run on a cluster, as with profiles/slurm")
    many: dict[str, Any] = {"nargs": "+", "action": "extend"}
    add("--config", "-C", **many, metavar="KEY=VALUE", help="such as seed=1 user_file.seeds=10")
    add("--configfile", **many, metavar="FILE", help="the same in YAML")
    add("--dry-run", "--dryrun", "-n", action="store_true", help="check the file, and run nothing")
    return parser

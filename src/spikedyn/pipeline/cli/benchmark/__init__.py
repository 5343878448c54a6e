"""``spikedyn benchmark``: the methods on equal terms, on a user's own file.

The command reads and checks the file at once, and puts the series in the cache under a hash of its
contents. The jobs read only that copy, so a cluster need not see the file, and an edit to the file
cannot reach a run that has begun.
"""

import hashlib
import json
from argparse import Namespace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from nengo.exceptions import ValidationError

from spikedyn.datasets.userfile import DataError, Series, read_series
from spikedyn.datasets.userfile.table import quoted
from spikedyn.experiments.contest.user_file.data import split
from spikedyn.kit import ConfigError, PipelineError
from spikedyn.methods import LEAST_ROWS, METHODS
from spikedyn.pipeline import store
from spikedyn.pipeline.cli import run
from spikedyn.pipeline.cli.benchmark import folder, options
from spikedyn.pipeline.config import text
from spikedyn.pipeline.plan.benchmarks import EXPERIMENT
from spikedyn.pipeline.report import benchmark as report


def main(words: list[str]) -> int:
    args, for_run = options.parse(words)
    if args.directory.is_file():
        raise ConfigError(f"--directory: should be a folder, but {args.directory} is a file")
    only, own = _methods(args.methods or [])
    output = folder.choose(args.file, args.output, args.directory)
    earlier = folder.earlier_results(output)
    series = _read(args)
    frame = _frame(series, grouped=args.group is not None)
    notes = [*series.notes, *_check(series, frame, args)]
    about = {"target": series.target_name, "inputs": series.input_names, "notes": notes}
    cached = f"results/.cache/{EXPERIMENT}/series.{_digest(frame, about)}/0/series.parquet"
    folder.require_same_file(earlier, args.file, cached, output)

    print(f"{args.file} has {len(frame):,} steps. {report.task(about, args.horizon)}")
    print(*(f"  {note}" for note in notes), sep="\n", flush=True)
    with TemporaryDirectory() as scratch:
        if args.dry_run and not (args.directory / cached).exists():
            cached = f"{scratch}/{cached}"
        path = args.directory / cached
        if not path.exists() or store.is_damaged(path):
            store.write(path, pa.Table.from_pandas(frame, preserve_index=False), about)
        task = {
            "series": cached,
            "source": str(args.file.resolve()),
            "output": folder.within(output, args.directory),
            "horizon": args.horizon,
            "samples": len(frame),
            "only": only,
        } | ({"evaluations": args.evaluations} if args.evaluations else {})
        settings = [f"{EXPERIMENT}={text.dump(task)}", *[f"methods={text.dump(own)}"] * bool(own)]
        status = run.main([EXPERIMENT, *for_run, "--config", *settings])
    if status or args.dry_run or not _holds(output, task):
        return status
    ranked = store.read(output / "ranking.parquet")[0].to_pandas()
    print(f"\n{report.printed(ranked)}")
    return int((ranked.status != "ok").all())


def _read(args: Namespace) -> Series:
    no_time = [name.lower() for name in args.time or ()] == ["none"]
    try:
        return read_series(
            args.file,
            args.target,
            args.inputs or (),
            group=args.group,
            time=[] if no_time else args.time,
            dates=args.dates,
            timezone=args.timezone,
            decimal=args.decimal,
            missing=args.missing,
        )
    except DataError as error:
        raise PipelineError(str(error)) from None


def _frame(series: Series, grouped: bool) -> pd.DataFrame:
    """The series as a table. The user's names stay out of it, since they could be any of ours."""
    columns = {"time": series.time, "row": series.row, "target": series.target}
    if grouped:
        columns = {"recording": np.array(series.recordings, object)[series.recording], **columns}
    return pd.DataFrame(columns | {f"input_{i}": u for i, u in enumerate(series.inputs.T)})


def _check(series: Series, frame: pd.DataFrame, args: Namespace) -> list[str]:
    """Refuse a task that cannot be a contest, and return notes on one that can."""
    target, horizon = quoted(series.target_name), args.horizon
    if not horizon and series.target_name in series.input_names:
        raise ConfigError(
            f"--horizon 0: {target} would be its own input; predict it 1 or more steps ahead, "
            "or from other columns with --inputs"
        )
    lengths = np.bincount(series.recording)
    notes = []
    if args.group is None:
        if len(frame) < (needed := LEAST_ROWS + 3 * horizon):
            raise PipelineError(
                f"{args.file}: is too short, with {len(frame):,} steps; "
                f"a horizon of {horizon:,} needs {needed:,}"
            )
    else:
        usable = lengths[lengths > horizon] - horizon
        if len(usable) < 3 or usable.sum() < LEAST_ROWS:
            raise PipelineError(
                f"{args.file}: has {len(usable)} recordings that are longer than the horizon, with "
                f"{usable.sum()} steps beyond it; training, validation and test need 3 recordings "
                f"and {LEAST_ROWS} steps"
            )
        notes.append(f"There are {len(lengths):,} recordings, each of which starts from rest.")
        if short := len(lengths) - len(usable):
            notes.append(f"Left out {short:,} of them for being no longer than the horizon.")
    try:
        data = split(frame, horizon).data
    except ValidationError as error:
        reason = str(error).removeprefix(f"{error.attr}: ")
        raise PipelineError(
            f"{args.file}: the part for {error.attr} {reason}. The data are split in their order, "
            f"60% for training, 20% for validation and 20% for the test; give a stretch in which "
            f"{target} varies throughout"
        ) from None
    seen, tested = (np.vstack([r.targets for r in part]) for part in (data.training, data.test))
    if (beyond := np.mean((tested < seen.min()) | (tested > seen.max()))) > 0.25:
        notes.append(
            f"{beyond:.0%} of the test's targets lie outside the range of training, which favours "
            "linear methods. If the series has a trend, consider predicting its differences."
        )
    return notes


def _digest(frame: pd.DataFrame, about: dict[str, Any]) -> str:
    rows = pd.util.hash_pandas_object(frame).to_numpy().tobytes()
    return hashlib.sha256(rows + json.dumps([about, str(frame.dtypes)]).encode()).hexdigest()[:16]


def _methods(words: list[str]) -> tuple[list[str], dict[str, str]]:
    """The names in ``--methods``, and the ``module:Class`` of those that are the user's own."""
    names: list[str] = []
    own: dict[str, str] = {}
    for word in words:
        name, _, path = word.rpartition("=")
        if ":" in path:
            name = name or path.partition(":")[2]
            if own.setdefault(name, path) != path or name in METHODS:
                raise ConfigError(f"--methods {word}: {name} is taken; write NAME={path}")
        names.append(name if ":" in path else word)
    return names, own


def _holds(output: Path, task: dict[str, Any]) -> bool:
    """Whether the folder has this task's results. With ``--until`` or the like, it may not."""
    return task.items() <= folder.earlier_results(output).get("parameters", {}).items()

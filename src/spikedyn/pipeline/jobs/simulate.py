"""Run one shard of a step's trials. Finished trials survive a failure and are not repeated."""

import shutil
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from spikedyn.kit import PipelineError, Step, StoreError, Tables, Trial
from spikedyn.pipeline import catalog, store
from spikedyn.pipeline.jobs.console import Progress, announce
from spikedyn.pipeline.plan import keys

Stored = dict[str, tuple[pa.Table, dict[str, Any]]]


def run(spec: dict[str, Any]) -> None:
    experiment, shard = spec["experiment"], spec["shard"]
    declared = catalog.load(experiment, "params")
    params = declared.Params(**spec["parameters"])
    step = next(step for step in declared.steps(params) if step.name == spec["step"])
    if spec.get("swaps"):
        _swap(experiment, spec["control"], spec["swaps"])
    function = partial(
        getattr(catalog.load(experiment, "simulate"), step.function or step.name), params
    )
    inputs = {name: store.join(paths)[0].to_pandas() for name, paths in spec["inputs"].items()}

    work = [(condition, index) for condition in step.conditions for index in range(step.trials)]
    if step.shard_size:
        work = work[shard * step.shard_size :][: step.shard_size]
    folder = Path(spec["cache"], str(shard))
    progress = Progress(f"{experiment}.{step.name} shard {shard}")

    def report(finished: int, done: int, total: int) -> None:
        progress((finished + done / total) / len(work))

    trials: list[Stored] = []
    for condition, index in work:
        name = keys.key(dict(condition), index)
        trial = Trial(
            spec["seed"],
            experiment,
            condition,
            index,
            spec["backend"],
            inputs,
            checkpoint=Path(spec["checkpoints"], name),
            progress=partial(report, len(trials)),
            control=spec.get("control", ""),
        )
        trials.append(_recall_or_run(function, step, trial, folder / "finished" / name))
        progress(len(trials) / len(work))

    shared = ("experiment", "step", "parameters", "seed", "backend", "packages")
    metadata = {name: spec[name] for name in shared}
    metadata |= {"cache_key": spec["key"], "git_commit": store.git_commit()}
    metadata["processor"] = store.processor()
    read = {str(Path(path).parents[1]) for paths in spec["inputs"].values() for path in paths}
    metadata["uses"] = [spec["checkpoints"], *sorted(read)]
    for table in step.tables:
        rows = store.concatenate([trial[table][0] for trial in trials])
        seconds = sum(trial[table][1]["wall_seconds"] for trial in trials)
        store.write(folder / f"{table}.parquet", rows, {**metadata, "wall_seconds": seconds})
    shutil.rmtree(folder / "finished")


def _swap(experiment: str, control: str, part: str) -> None:
    """Put a negative control's function in the place of a part, for the rest of this job."""
    module, _, name = part.rpartition(":")
    home = import_module(module) if module else catalog.load(experiment, "simulate")
    if not hasattr(home, name):
        raise PipelineError(f"{experiment}.{control}: {home.__name__} has no {name!r} to swap")
    broken = getattr(catalog.load(experiment, "controls"), control)
    setattr(home, name, partial(broken, getattr(home, name)))


def _recall_or_run(
    function: Callable[[Trial], Tables], step: Step, trial: Trial, stem: Path
) -> Stored:
    paths = {table: stem.with_suffix(f".{table}.parquet") for table in step.tables}
    for path in filter(store.is_damaged, paths.values()):
        announce(f"{path}: damaged, and will be recomputed")
    with suppress(StoreError):
        return {table: store.read(path) for table, path in paths.items()}
    started = time.perf_counter()
    returned = function(trial)
    metadata = {"wall_seconds": time.perf_counter() - started}
    if unknown := set(returned) - set(paths):
        raise PipelineError(f"{trial.experiment}.{step.name}: undeclared tables {sorted(unknown)}")
    stored = {table: (_labelled(returned.get(table), trial), metadata) for table in paths}
    for table, path in paths.items():
        store.write(path, *stored[table])
    print(
        f"{dict(trial.condition)} trial {trial.index}: {metadata['wall_seconds']:.2f} s", flush=True
    )
    return stored


def _labelled(rows: Any, trial: Trial) -> pa.Table:
    """The rows, each led by its condition, trial, seed and backend. None gives no rows."""
    if rows is None:
        return pa.table({})
    if isinstance(rows, Mapping) and not any(np.ndim(column) for column in rows.values()):
        rows = [rows]
    frame = pd.DataFrame(rows)
    labels = {**trial.condition, "trial": trial.index, "seed": trial.seed, "backend": trial.backend}
    frame = frame.assign(**{name: value for name, value in labels.items() if name not in frame})
    columns = [*labels, *(name for name in frame if name not in labels)]
    return pa.Table.from_pandas(frame[columns], preserve_index=False, nthreads=1)

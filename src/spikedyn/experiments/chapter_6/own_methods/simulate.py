import inspect
import traceback
from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from spikedyn.datasets.mackey_glass import split
from spikedyn.experiments.chapter_6 import tasks
from spikedyn.experiments.chapter_6.own_methods.methods import LinearFilter, construct, outputs
from spikedyn.experiments.chapter_6.own_methods.params import Params
from spikedyn.kit import PipelineError, Tables, Trial
from spikedyn.signal import nrmse

Benchmark = Callable[[Params, Trial], Tables]


def _recording_failure(benchmark: Benchmark) -> Benchmark:
    """Store the error of a user's method as its result, so that the other methods go on."""

    @wraps(benchmark)
    def run(p: Params, trial: Trial) -> Tables:
        name = trial.condition["method"]
        try:
            return benchmark(p, trial)
        except (MemoryError, OSError) as error:  # these may pass, so they are not stored
            raise PipelineError(f"methods.{name}: {type(error).__name__}: {error}") from error
        except (Exception, SystemExit) as error:
            if name not in p.methods:
                raise
            traceback.print_exc()
            problem = f"{type(error).__name__}: {error}"
            return {f"{benchmark.__name__}_failures": {"error": problem}}

    return run


def check(p: Params, trial: Trial) -> Tables:
    """Fail, naming each method that failed on a benchmark."""
    errors = {row.method: row.error for rows in trial.inputs.values() for row in rows.itertuples()}
    if errors:
        problems = [f"methods.{name} ({p.methods[name]}): {text}" for name, text in errors.items()]
        raise PipelineError(f"{'; '.join(problems)}. The figures show the other methods")
    return {"checked": {"method": list(p.methods)}}


def _method(p: Params, trial: Trial, seed: int) -> Any:
    name = trial.condition["method"]
    return (
        construct(name, p.methods[name], seed=seed) if name in p.methods else LinearFilter(p.lags)
    )


def _score(p: Params, trial: Trial, task: tasks.Task, seed: int) -> dict[str, Any]:
    training, test = (
        (part.input.reshape(1, len(part.input), 1), part.target.reshape(1, len(part.target), -1))
        for part in (task.train, task.test)
    )
    (y,) = outputs(_method(p, trial, seed), training, test, warmup=task.train.start)
    return {"seed": seed, **task.errors(y)}


@_recording_failure
def delay(p: Params, trial: Trial) -> Tables:
    """A trial of Figure 6.11."""
    theirs, seed = SimpleNamespace(**p.bench_linear), tasks.benchmark_seed(trial, "bench_linear")
    return {"delay": _score(p, trial, tasks.delay_task(theirs, seed, theirs.delays), seed)}


@_recording_failure
def autocorrelation(p: Params, trial: Trial) -> Tables:
    """A trial of the autocorrelation benchmark."""
    theirs = SimpleNamespace(**p.bench_autocorrelation)
    seed = tasks.benchmark_seed(trial, "bench_autocorrelation")
    task = tasks.autocorrelation_task(theirs, seed, theirs.cutoff)
    return {"autocorrelation": _score(p, trial, task, seed)}


@_recording_failure
def mackey_glass(p: Params, trial: Trial) -> Tables:
    """Both tasks of Table 6.2."""
    sizes = {k: v for k, v in p.mackey_glass.items() if k in inspect.signature(split).parameters}
    seed, seen = (
        replace(trial, experiment="mackey_glass").shared_seed("data"),
        p.mackey_glass["training"]["steps"],
    )
    rows = []
    for task in ("predict", "recall"):
        training, validation, test = split(task, **sizes, seed=seed)
        training, validation = ((x[:, :seen], y[:, :seen]) for x, y in (training, validation))
        y = outputs(_method(p, trial, seed), training, test, warmup=0, validation=validation)
        errors = nrmse(y, test[1], axis=(1, 2))
        rows.append(pd.DataFrame({"task": task, "sequence": np.arange(len(y)), "nrmse": errors}))
    return {"mackey_glass": pd.concat(rows)}

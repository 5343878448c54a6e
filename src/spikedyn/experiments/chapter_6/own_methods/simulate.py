import inspect
import json
from collections.abc import Callable
from dataclasses import replace
from functools import partial, wraps
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from spikedyn.datasets.mackey_glass import split
from spikedyn.experiments.chapter_6 import tasks
from spikedyn.experiments.chapter_6.own_methods.methods import Problem, outputs, tuned
from spikedyn.experiments.chapter_6.own_methods.params import Params
from spikedyn.kit import PipelineError, Tables, Trial, role_seed
from spikedyn.methods import LinearFilter, MethodError, Recording
from spikedyn.signal import nrmse

Benchmark = Callable[[Params, Trial], Tables]

_REG = 1e-5  # of the linear filter; just enough for a solution on smooth signals
_remembered: dict[tuple[Any, ...], Any] = {}  # a job's trials share a search, and a failure


def _key(p: Params, trial: Trial, what: str) -> tuple[Any, ...]:
    return what, trial.condition["method"], trial.root_seed, p.model_dump_json()


def _recording_failure(benchmark: Benchmark) -> Benchmark:
    """Store the error of a user's method as its result, so that the other methods go on."""

    @wraps(benchmark)
    def run(p: Params, trial: Trial) -> Tables:
        table = f"{benchmark.__name__}_failures"
        if (key := _key(p, trial, table)) not in _remembered:
            try:
                return benchmark(p, trial)
            except MethodError as error:
                if error.passing:  # so it is not stored
                    raise PipelineError(f"methods.{trial.condition['method']}: {error}") from error
                _remembered[key] = str(error)
        return {table: {"error": _remembered[key]}}

    return run


def check(p: Params, trial: Trial) -> Tables:
    """Fail, naming each method that failed on a benchmark."""
    errors = {row.method: row.error for rows in trial.inputs.values() for row in rows.itertuples()}
    if errors:
        problems = [f"methods.{name} ({p.methods[name]}): {text}" for name, text in errors.items()]
        raise PipelineError(f"{'; '.join(problems)}. The figures show the other methods")
    return {"checked": {"method": list(p.methods)}}


def _outputs(
    p: Params, trial: Trial, task: str, test: Problem, validation: Problem
) -> tuple[Any, dict[str, str]]:
    """The method's output on `test`, and the columns that say how it was tuned on `validation`."""
    if (method := p.methods.get(trial.condition["method"])) is None:
        settings = {"size": p.lags, "span": p.lags, "reg": _REG}
        return test.fitted(LinearFilter, settings).predict([r.inputs for r in test.held_out]), {}
    if (key := _key(p, trial, task)) not in _remembered:
        _remembered[key] = validation.run(tuned, p.seconds, method, p.evaluations)
    settings = json.loads(_remembered[key].get("settings", "{}"))
    return test.run(outputs, p.seconds, method, settings), _remembered[key]


def _score(p: Params, trial: Trial, benchmark: str, draw: Callable[[int], tasks.Task]) -> Any:
    def problem(task: tasks.Task, seed: int) -> Problem:
        train, test = (Recording(x.input, x.target, x.start) for x in (task.train, task.test))
        return Problem([train], [test], seed)

    seed, other = tasks.benchmark_seed(trial, benchmark), role_seed(trial, "validation", 0)
    task = draw(seed)
    (y,), tuning = _outputs(p, trial, benchmark, problem(task, seed), problem(draw(other), other))
    return {"seed": seed, **task.errors(y), **tuning}


@_recording_failure
def delay(p: Params, trial: Trial) -> Tables:
    """A trial of Figure 6.11."""
    theirs = SimpleNamespace(**p.bench_linear)
    draw = partial(tasks.delay_task, theirs, delays=theirs.delays)
    return {"delay": _score(p, trial, "bench_linear", draw)}


@_recording_failure
def autocorrelation(p: Params, trial: Trial) -> Tables:
    """A trial of the autocorrelation benchmark."""
    theirs = SimpleNamespace(**p.bench_autocorrelation)
    draw = partial(tasks.autocorrelation_task, theirs, cutoff=theirs.cutoff)
    return {"autocorrelation": _score(p, trial, "bench_autocorrelation", draw)}


@_recording_failure
def mackey_glass(p: Params, trial: Trial) -> Tables:
    """Both tasks of Table 6.2."""
    sizes = {k: v for k, v in p.mackey_glass.items() if k in inspect.signature(split).parameters}
    seed = replace(trial, experiment="mackey_glass").shared_seed("data")
    seen, rows = p.mackey_glass["training"]["steps"], []
    for task in ("predict", "recall"):
        training, validation, test = split(task, **sizes, seed=seed)
        training, validation = ((x[:, :seen], y[:, :seen]) for x, y in (training, validation))
        fitted, held, tested = ([*map(Recording, *pair)] for pair in (training, validation, test))
        problem = Problem(fitted, tested, seed, {"validation": validation})
        y, tuning = _outputs(p, trial, task, problem, replace(problem, held_out=held))
        errors = {"sequence": np.arange(len(y)), "nrmse": nrmse(y, test[1], axis=(1, 2))}
        rows.append(pd.DataFrame({"task": task, **errors, **tuning}))
    return {"mackey_glass": pd.concat(rows)}

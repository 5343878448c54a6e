"""Hyperopt's tree-structured Parzen estimator (TPE), seeded and resumable."""

import json
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, TypeVar

import hyperopt
import numpy as np
from hyperopt import hp
from hyperopt.fmin import generate_trial
from nengo.exceptions import BuildError, SimulationError

from spikedyn.kit.errors import PipelineError, StoreError
from spikedyn.kit.parameters import Parameters
from spikedyn.kit.spaces import Search
from spikedyn.kit.steps import Trial, derive_seed
from spikedyn.utils.files import atomic

P = TypeVar("P", bound=Parameters)

_ROLES = ("search", "validation", "test")
_DIVERGED = 100.0  # times the error of answering zero
_FAILURES = (ArithmeticError, np.linalg.LinAlgError, BuildError, SimulationError)


def role_seed(trial: Trial, role: Literal["search", "validation", "test"], index: int) -> int:
    """A seed that all methods share. Each role has its own remainder by 3, so none overlap."""
    return trial.shared_seed(role, index) // 3 * 3 + _ROLES.index(role)


def minimize(
    loss: Callable[[P, int], float], model: type[P], settings: Search, trial: Trial
) -> list[dict[str, Any]]:
    """Search the space of the trial's ``method``, and return a row for each evaluation.

    A suggestion depends only on the trial's seed and the evaluations before it, which are kept
    in the trial's checkpoint. So a search that resumes, or continues, ends as an unbroken one does.

    Parameters
    ----------
    loss
        ``loss(values, seed)`` is an NRMSE. If it is NaN or above 100, or if the network cannot be
        built, solved or run, the evaluation is recorded as failed.
    model
        The type of ``values``.
    """
    space = settings.spaces[trial.condition["method"]]
    expression = {name: _prior(name, *dimension) for name, dimension in space.items()}
    domain = hyperopt.Domain(None, expression)
    seeds = [role_seed(trial, "search", index) for index in range(settings.trials)]
    path = trial.checkpoint / "evaluations.json"
    history = _recall(path)
    for number in range(len(history), settings.evaluations):
        (suggestion,) = hyperopt.tpe.suggest(
            [number],
            domain,
            _as_trials(history),
            derive_seed(trial.seed, number),
            n_startup_jobs=settings.random_evaluations,
        )
        point = {name: value.item() for name, (value,) in suggestion["misc"]["vals"].items()}
        values = model(**hyperopt.space_eval(expression, point))
        row = {"evaluation": number + 1, **_evaluate(loss, values, seeds), **dict(values)}
        history.append({"point": point, "row": row})
        with atomic(path) as temporary:
            temporary.write_text(json.dumps(history), encoding="utf-8")
        trial.progress(number + 1, settings.evaluations)
    return [record["row"] for record in history[: settings.evaluations]]


def values_from(source: str, published: P, trial: Trial, **condition: Any) -> P:
    """`published`, or for the source ``searched``, the best evaluation under `condition`."""
    if source == "published":
        return published
    rows = trial.inputs["evaluations"]
    for name, value in condition.items():
        rows = rows[rows[name] == value]
    if rows.loss.isna().all():
        raise PipelineError(
            f"{trial.experiment}.search: every evaluation failed for {condition}, the last with "
            f'"{rows.failure.iloc[-1]}"; raise search.evaluations or change search.spaces'
        )
    (best,) = rows.nsmallest(1, "loss").to_dict("records")
    return published.model_validate({name: best[name] for name in dict(published)})


def _prior(name: str, kind: str, *values: Any) -> Any:
    if kind == "choice":
        return hp.choice(name, values)
    low, high = values
    if kind == "integer":  # widened, or rounding would halve the odds of each bound
        return hp.quniform(name, low - 0.499, high + 0.499, 1)
    if kind == "log":
        return hp.loguniform(name, np.log(low), np.log(high))
    return hp.uniform(name, low, high)


def _evaluate(loss: Callable[[P, int], float], values: P, seeds: Sequence[int]) -> dict[str, Any]:
    started, losses, failure = time.process_time(), [], ""
    try:
        for seed in seeds:
            losses.append(loss(values, seed))
            if not losses[-1] <= _DIVERGED:
                raise FloatingPointError(f"diverged, with a loss of {losses[-1]:g}")
    except _FAILURES as error:
        failure = f"{type(error).__name__}: {error}"
    return {
        "status": "failed" if failure else "ok",
        "loss": np.nan if failure else float(np.mean(losses)),
        "failure": failure,
        "cpu_seconds": time.process_time() - started,
    }


def _as_trials(history: Sequence[Mapping[str, Any]]) -> hyperopt.Trials:
    """TPE ranks an evaluation without a loss below all others, and so steers away from it."""
    trials = hyperopt.Trials()
    for number, record in enumerate(history):
        result = {"status": hyperopt.STATUS_FAIL}
        if record["row"]["status"] == "ok":
            result = {"status": hyperopt.STATUS_OK, "loss": record["row"]["loss"]}
        done = {"state": hyperopt.JOB_STATE_DONE, "result": result}
        trials.insert_trial_doc(generate_trial(number, record["point"]) | done)
    trials.refresh()
    return trials


def _recall(path: Path) -> list[dict[str, Any]]:
    try:
        return json.loads(path.read_bytes())
    except FileNotFoundError:
        return []
    except ValueError:
        raise StoreError(f"{path}: damaged; delete it to start this search again") from None

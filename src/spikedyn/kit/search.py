"""Hyperopt's tree-structured Parzen estimator (TPE), seeded and resumable."""

import json
import time
from collections.abc import Callable, Mapping, Sequence
from typing import Any, BinaryIO, Literal, TypeVar

import numpy as np
from nengo.exceptions import BuildError, SimulationError

from spikedyn.kit.errors import PipelineError
from spikedyn.kit.parameters import Parameters
from spikedyn.kit.spaces import Search
from spikedyn.kit.steps import Trial, derive_seed
from spikedyn.utils import tpe
from spikedyn.utils.files import recall, sealed

P = TypeVar("P", bound=Parameters)

_ROLES = ("search", "validation", "test")
_DIVERGED = 100.0  # times the error of answering zero
_FAILURES = (ArithmeticError, np.linalg.LinAlgError, BuildError, SimulationError)


def role_seed(trial: Trial, role: Literal["search", "validation", "test"], index: int) -> int:
    """A seed that all methods share. The roles' seeds differ modulo 3, so they never coincide."""
    return trial.shared_seed(role, index) // 3 * 3 + _ROLES.index(role)


def minimize(
    loss: Callable[[P, int], float],
    model: type[P],
    settings: Search,
    trial: Trial,
    start: P | None = None,
) -> list[dict[str, Any]]:
    """Search the space of the trial's ``method``, and return a row for each evaluation.

    A suggestion depends only on the trial's seed and the evaluations before it, which are kept
    in the trial's checkpoint. So a search that resumes, or continues, ends as an unbroken one does.
    A damaged checkpoint is named in the log, and the search begins again.

    Parameters
    ----------
    loss
        ``loss(values, seed)`` is an NRMSE. If it is NaN or above 100, or if the network cannot be
        built, solved or run, the evaluation is recorded as failed.
    model
        The type of ``values``.
    start
        The values to evaluate first, each moved to the nearest that the space allows.
    """
    space = settings.spaces[trial.condition["method"]]
    first = None if start is None else dict(start)
    seeds = [role_seed(trial, "search", index) for index in range(settings.trials)]
    path = trial.checkpoint / "evaluations.json"
    history = recall(path, lambda file: _history(file, space)) or []
    for number in range(len(history), settings.evaluations):
        seed = derive_seed(trial.seed, number)
        point, suggested = tpe.suggest(space, history, seed, settings.random_evaluations, first)
        values = model(**suggested)
        row = {"evaluation": number + 1, **_evaluate(loss, values, seeds), **dict(values)}
        history.append({"point": point, "row": row})
        with sealed(path) as file:
            file.write(json.dumps(history).encode())
        trial.progress(number + 1, settings.evaluations)
    return [record["row"] for record in history[: settings.evaluations]]


def values_from(source: str, published: P, trial: Trial, **condition: Any) -> P:
    """The `published` values, or the best under `condition` if `source` is ``searched``."""
    if source == "published":
        return published
    best = _best(trial, condition)
    return published.model_validate({name: best[name] for name in dict(published)})


def search_loss(source: str, trial: Trial, **condition: Any) -> float:
    """The loss that the search measured for the best values; NaN if `source` is published."""
    return np.nan if source == "published" else _best(trial, condition)["loss"]


def _best(trial: Trial, condition: Mapping[str, Any]) -> dict[str, Any]:
    rows = trial.inputs["evaluations"]
    for name, value in condition.items():
        rows = rows[rows[name] == value]
    if rows.loss.isna().all():
        raise PipelineError(
            f"{trial.experiment}.search: every evaluation failed for {condition}, the last with "
            f'"{rows.failure.iloc[-1]}"; raise search.evaluations or change search.spaces'
        )
    return rows.nsmallest(1, "loss").to_dict("records")[0]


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


def _history(file: BinaryIO, space: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Read a checkpoint's evaluations. Any other content raises, which marks it as damaged."""
    history = json.load(file)
    columns = {"evaluation", "status", "loss", "failure", "cpu_seconds", *space}
    if not isinstance(history, list) or not all(
        record["point"].keys() == space.keys()
        and record["row"].keys() == columns
        and record["row"]["evaluation"] == number
        for number, record in enumerate(history, start=1)
    ):
        raise ValueError("not the evaluations of this search")
    return history

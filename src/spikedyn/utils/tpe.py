"""One step of Hyperopt's tree-structured Parzen estimator (TPE), from a history of plain data."""

from collections.abc import Mapping, Sequence
from typing import Any

import hyperopt
import numpy as np
from hyperopt import hp
from hyperopt.fmin import generate_trial


def suggest(
    space: Mapping[str, Sequence[Any]],
    history: Sequence[Mapping[str, Any]],
    seed: int,
    random: int,
    start: Mapping[str, Any] | None = None,
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The next point in Hyperopt's coordinates, and the values that it stands for.

    Parameters
    ----------
    space
        A `spaces.dimension` for each name.
    history
        For each earlier evaluation, its ``point``, and a ``row`` with its ``status`` and ``loss``.
    seed
        For this suggestion alone.
    random
        How many evaluations come before TPE models the losses.
    start
        The values to evaluate first, each moved to the nearest that the space allows.
    """
    if start is not None and not history:
        point = {name: _nearest(start[name], *space[name]) for name in space}
    else:
        domain = hyperopt.Domain(None, {name: _prior(name, *space[name]) for name in space})
        (suggestion,) = hyperopt.tpe.suggest(
            [len(history)], domain, _as_trials(history), seed, n_startup_jobs=random
        )
        point = {name: value.item() for name, (value,) in suggestion["misc"]["vals"].items()}
    return point, {name: _value(point[name], *space[name]) for name in space}


def _value(coordinate: Any, kind: str, *values: Any) -> Any:
    if kind == "choice":
        return values[coordinate]
    return int(coordinate) if kind == "integer" else coordinate


def _nearest(value: Any, kind: str, *values: Any) -> Any:
    """The point of a dimension nearest to `value`. Hyperopt knows a choice by its index."""
    if kind != "choice":
        return min(max(value, values[0]), values[1])
    if value in values:
        return values.index(value)
    if any(isinstance(each, str) for each in (value, *values)):
        return 0
    return int(np.argmin([abs(each - value) for each in values]))


def _prior(name: str, kind: str, *values: Any) -> Any:
    if kind == "choice":
        return hp.choice(name, values)
    low, high = values
    if kind == "integer":  # widened, or rounding would halve the odds of each bound
        return hp.quniform(name, low - 0.499, high + 0.499, 1)
    if kind == "log":
        return hp.loguniform(name, np.log(low), np.log(high))
    return hp.uniform(name, low, high)


def _as_trials(history: Sequence[Mapping[str, Any]]) -> hyperopt.Trials:
    """The history as Hyperopt's trials. TPE ranks a failed one last, and so avoids its region."""
    trials = hyperopt.Trials()
    for number, record in enumerate(history):
        result = {"status": hyperopt.STATUS_FAIL}
        if record["row"]["status"] == "ok":
            result = {"status": hyperopt.STATUS_OK, "loss": record["row"]["loss"]}
        done = {"state": hyperopt.JOB_STATE_DONE, "result": result}
        trials.insert_trial_doc(generate_trial(number, record["point"]) | done)
    trials.refresh()
    return trials

"""Choosing a method's settings on validation data, by Hyperopt's TPE."""

import inspect
import json
import time
import traceback
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from spikedyn.methods.contest.fitting import MethodError
from spikedyn.methods.contest.isolation import Report, describe
from spikedyn.methods.readout import Space
from spikedyn.utils import tpe
from spikedyn.utils.files import recall, sealed
from spikedyn.utils.spaces import dimension

_EDGE = 0.05  # of a range, on its own scale
_RANDOM = 8  # evaluations before TPE has enough to model
_DRAWS = 3


def space_of(kind: type) -> Space:
    """The class's ``space``, checked."""
    declared, space = getattr(kind, "space", None) or {}, {}
    if not isinstance(declared, Mapping):
        raise MethodError(f"{kind.__name__}.space: should be a dict of a range for each setting")
    for name, given in declared.items():
        try:
            if name in ("seed", "size", "neurons_each", "updates"):
                raise ValueError("is set by the contest, and cannot be tuned")
            space[name] = dimension(list(given))
            json.dumps(space[name])  # the settings are stored as JSON
        except (TypeError, ValueError) as error:
            raise MethodError(f"{kind.__name__}.space[{name!r}]: {error}") from None
    return space


def draws_of(kind: type) -> int:
    """How many draws of the class's random weights one evaluation averages over.

    With a single draw, a search finds settings that suit that draw alone. A class needs only one
    if it has no ``seed``, or if it has gradient ``updates`` and so does not keep its first weights.
    """
    names = inspect.signature(kind).parameters
    return _DRAWS if "seed" in names and "updates" not in names else 1


def tune(
    kind: type,
    loss: Callable[[dict[str, Any]], float],
    evaluations: int,
    seed: int,
    report: Report,
    checkpoint: Path | None = None,
) -> list[dict[str, Any]]:
    """A row for each evaluation of ``loss(settings)``. A class without a space gets one.

    The first settings are the constructor's defaults, if it has them all. An evaluation that
    raises is recorded as failed, and uses up its share of the budget. The evaluations are kept in
    the folder `checkpoint`, and a search that resumes from there ends as an unbroken one does.
    """
    space, known = space_of(kind), inspect.signature(kind).parameters
    defaults = {name: p.default for name, p in known.items() if p.default is not p.empty}
    start = defaults if all(defaults.get(name) is not None for name in space) else None
    path, budget = checkpoint and checkpoint / "evaluations.json", evaluations if space else 1
    history = (path and recall(path, json.load)) or []
    for number in range(len(history), budget):
        point, settings = tpe.suggest(space, history, (seed + number) % 2**31, _RANDOM, start)
        started, value, failure = time.process_time(), np.nan, ""
        try:
            if not np.isfinite(value := loss(settings)):
                raise MethodError("its error is not finite")
        except Exception as error:
            value, failure = np.nan, describe(error)
            if number == 0 and not isinstance(error, MethodError):
                traceback.print_exc()  # once is enough to find the fault
        row = {"evaluation": number + 1, "status": "failed" if failure else "ok", "loss": value}
        row |= {"failure": failure, "cpu_seconds": time.process_time() - started}
        history.append({"point": point, "row": row | {"settings": json.dumps(settings)}})
        if path:
            with sealed(path) as file:
                file.write(json.dumps(history).encode())
        report(number + 1, budget)
    return [record["row"] for record in history[:budget]]


def best_of(evaluations: list[dict[str, Any]]) -> dict[str, Any]:
    """The evaluation with the least loss. If all failed, the first one's reason is raised."""
    if not (finished := [row for row in evaluations if row["status"] == "ok"]):
        raise MethodError(evaluations[0]["failure"])
    return min(finished, key=lambda row: row["loss"])


def at_edge(space: Space, settings: Mapping[str, Any]) -> list[str]:
    """The settings that lie in the outer 5% of their range, so that a wider one might do better."""
    edges = []
    for name, (kind, *bounds) in space.items():
        if kind != "choice":
            value, low, high = (np.log if kind == "log" else np.array)([settings[name], *bounds])
            if not _EDGE < (value - low) / (high - low) < 1 - _EDGE:
                edges.append(name)
    return edges

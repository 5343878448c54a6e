"""One method's whole contest: tuning, the checks, and the test."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from spikedyn.methods.contest.causality import require_causal
from spikedyn.methods.contest.data import Dataset, Recording, counted_targets
from spikedyn.methods.contest.fitting import (
    COSTS,
    MethodError,
    fit,
    method_class,
    squared_errors,
)
from spikedyn.methods.contest.isolation import Report, describe, isolated, patience
from spikedyn.methods.contest.terms import METHODS, Terms
from spikedyn.methods.contest.tuning import at_edge, best_of, draws_of, space_of, tune

Source = Dataset | Callable[[int], Dataset]

_BLOCKS = 10
_COLUMNS: dict[str, dict[str, Any]] = {
    "scores": {"seed": int, "nrmse": float, "status": str, "failure": str}
    | {"validation_nrmse": float, "settings": str, "at_edge": str}
    | dict.fromkeys([*COSTS, "fit_seconds"], float),
    "blocks": {"seed": int, "block": int, "nrmse_without": float},
    "evaluations": {"evaluation": int, "status": str, "loss": float, "failure": str}
    | {"cpu_seconds": float, "settings": str},
    "predictions": dict.fromkeys(["seed", "recording", "row", "output"], int)
    | {"target": float, "prediction": float},
}


@dataclass(frozen=True)
class Outcome:
    """How one method did. A method that failed has scores that say why.

    Attributes
    ----------
    scores
        A row for each seed: the test's ``nrmse``, ``status`` and ``failure``, the tuned
        ``settings`` as JSON with their ``validation_nrmse``, those of them that are ``at_edge`` of
        their range, and the costs.
    blocks
        For each seed, the error without each tenth of the test's rows in turn.
    evaluations
        A row for each evaluation of the search.
    predictions
        The first seed's output beside its target.
    """

    scores: pd.DataFrame
    blocks: pd.DataFrame
    evaluations: pd.DataFrame
    predictions: pd.DataFrame

    @property
    def failure(self) -> str:
        """Why the method failed; empty if it did not."""
        return self.scores.failure.iloc[0]

    @property
    def settings(self) -> dict[str, Any]:
        """The tuned settings."""
        return json.loads(self.scores.settings.iloc[0])

    def tables(self) -> dict[str, pd.DataFrame]:
        """The four tables by name."""
        return dict(vars(self))


def compete(
    method: str | type,
    data: Source,
    terms: Terms = Terms(),  # noqa: B008, since it is frozen
    *,
    seed: int = 0,
    checkpoint: str | Path | None = None,
    progress: Report | None = None,
) -> Outcome:
    """Tune a method on validation data, and test it with several seeds.

    The method runs in a child process. It is listed as failed if it raises, hangs, crashes, returns
    NaN or a wrong shape, looks ahead, or reports a ``state_size`` above the cap.

    Parameters
    ----------
    method
        A name in `METHODS`, ``module:Class``, or a class.
    data
        A dataset, or a function that draws one from a seed. Then the search and each test have
        their own.
    terms, seed
        Give every method the same, so that their scores are paired.
    checkpoint
        A folder that keeps the search, so that the same call resumes it.
    progress
        Called with the number of fits that are done, and their total.

    Examples
    --------
    >>> from spikedyn.methods import split_by_time
    >>> x = np.sin(0.3 * np.arange(505))
    >>> data = split_by_time(x[:-5], x[5:], gap=5)
    >>> outcome = compete("linear_filter", data, Terms(evaluations=3, seeds=2))
    >>> bool(outcome.scores.nrmse.max() < 0.01)
    True
    """
    search, *seeds = (np.random.SeedSequence(seed).generate_state(terms.seeds + 1) >> 2).tolist()
    tuning = _drawn(data, search)
    seconds = patience(terms.seconds, tuning.rows)
    if method in (*METHODS, *METHODS.values()):
        seconds *= 10  # the first use of one of ours compiles its kernels
        method_class(method)  # imported once here, and not again in each child
    folder = None if checkpoint is None else Path(checkpoint)
    work = partial(_contest, method, data, tuning, terms, search, seeds, folder)
    try:
        rows = isolated(work, seconds, progress)
    except MethodError as error:
        rows = {"scores": _failed(seeds, error)}
    tables = {
        name: pd.DataFrame(rows.get(name, []), columns=list(columns)).astype(columns)
        for name, columns in _COLUMNS.items()
    }
    return Outcome(**tables)


def _drawn(data: Source, seed: int) -> Dataset:
    return data if isinstance(data, Dataset) else data(seed)


def _failed(seeds: Sequence[int], error: Exception) -> list[dict[str, Any]]:
    row = {"status": "failed", "failure": describe(error), "settings": "{}", "at_edge": ""}
    return [{"seed": seed, **row} for seed in seeds]


def _contest(
    method: str | type,
    data: Source,
    tuning: Dataset,
    terms: Terms,
    search: int,
    seeds: Sequence[int],
    checkpoint: Path | None,
    report: Report,
) -> dict[str, Any]:
    kind = method_class(method)

    def fitted(settings: dict[str, Any], training: Sequence[Recording], seed: int) -> Any:
        model = fit(kind, settings, training, terms, seed)
        if (size := model.costs()["state_size"]) > terms.size:
            raise MethodError(f"its readout sees {size:g} values, and the cap is {terms.size}")
        return model

    progress = [0, terms.evaluations + len(seeds)]

    def loss(settings: dict[str, Any]) -> float:
        errors = []
        for weights in range(search, search + draws_of(kind)):
            report(*progress)  # each fit has its own time limit
            with np.errstate(all="ignore"):  # some settings diverge, and are recorded as failed
                errors.append(fitted(settings, tuning.training, weights).error(tuning.validation))
        return float(np.mean(errors))

    def searched(done: int, total: int) -> None:
        progress[:] = done, total + len(seeds)
        report(*progress)

    evaluations = tune(kind, loss, terms.evaluations, search, searched, checkpoint)
    rows: dict[str, Any] = {"evaluations": evaluations, "scores": [], "blocks": []}
    try:
        best = best_of(evaluations)
        settings = json.loads(best["settings"])
        tuned = {"validation_nrmse": best["loss"], "settings": best["settings"]}
        tuned |= {"at_edge": ", ".join(at_edge(space_of(kind), settings))}
        for done, seed in enumerate(seeds, start=len(evaluations) + 1):
            drawn = _drawn(data, seed)
            model = fitted(settings, drawn.training, seed)
            outputs, targets = model.counted(drawn.test), counted_targets(drawn.test)
            squares = squared_errors(outputs, targets)
            score = {"seed": seed, "nrmse": np.sqrt(squares.mean()), "status": "ok", "failure": ""}
            rows["scores"].append(score | tuned | model.costs() | {"fit_seconds": model.seconds})
            rows["blocks"] += _without_each_block(squares, seed)
            report(done, len(evaluations) + len(seeds))
            if seed == seeds[0]:
                require_causal(model, [r.inputs for r in drawn.test])
                rows["predictions"] = _predictions(drawn.test, outputs, targets, seed)
                report(done, len(evaluations) + len(seeds))
    except Exception as error:
        return {"evaluations": evaluations, "scores": _failed(seeds, error)}
    return rows


def _without_each_block(squares: np.ndarray, seed: int) -> list[dict[str, Any]]:
    blocks = np.array_split(np.arange(len(squares)), min(_BLOCKS, len(squares)))
    return [
        {"seed": seed, "block": i, "nrmse_without": np.sqrt(np.delete(squares, block).mean())}
        for i, block in enumerate(blocks)
    ]


def _predictions(
    test: Sequence[Recording], outputs: np.ndarray, targets: np.ndarray, seed: int
) -> dict[str, Any]:
    channels = targets.shape[1]
    return {
        "seed": seed,
        "recording": np.repeat(np.arange(len(test)), [channels * len(r.counted) for r in test]),
        "row": np.concatenate([r.first_row + r.counted for r in test]).repeat(channels),
        "output": np.tile(np.arange(channels), len(targets)),
        "target": targets.ravel(),
        "prediction": outputs.ravel(),
    }

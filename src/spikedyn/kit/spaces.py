"""Declaring a hyperparameter search. `spikedyn.kit.search` runs it."""

import math
from collections.abc import Sequence
from typing import Annotated, Any

from pydantic import AfterValidator, Field, ValidationError

from spikedyn.kit.parameters import Count, Impossible, Parameters, Trials
from spikedyn.kit.steps import Condition, Step
from spikedyn.utils.spaces import dimension

SOURCES = ("published", "searched")


Dimension = Annotated[list[Any], AfterValidator(dimension)]
"""``[uniform, low, high]``, ``[log, low, high]``, ``[integer, low, high]`` or ``[choice, ...]``."""


class Search(Parameters):
    """An experiment's ``search`` block.

    Attributes
    ----------
    evaluations
        The budget of each search. Raising it continues the search.
    random_evaluations
        How many evaluations come before TPE starts to choose. The first is at the published
        values, and the others are random.
    trials
        An evaluation's loss is the mean over this many search seeds.
    validation_trials
        Held-out seeds, on which the published and the best values are compared.
    spaces
        For each method, a `Dimension` for each of its hyperparameters.
    """

    evaluations: Annotated[Count, Field(le=10_000)]
    random_evaluations: Count
    trials: Trials
    validation_trials: Trials
    spaces: dict[str, dict[str, Dimension]]

    def require_fit(self, published: Parameters) -> None:
        """Refuse spaces that do not match `published`, which has a block of values per method."""
        absent = {method: None for method, values in published if values is None}
        _require_keys("search.spaces", {**absent, **self.spaces}, published)
        for method, values in published:
            if method in absent:
                continue
            _require_keys(f"search.spaces.{method}", self.spaces[method], values)
            for name, (kind, *points) in self.spaces[method].items():
                if kind in ("uniform", "log"):  # a point between, in case it must be whole
                    points.append(points[0] + (points[1] - points[0]) / math.pi)
                for point in points:
                    try:
                        values.model_validate({**dict(values), name: point})
                    except ValidationError as failure:
                        reason = failure.errors()[0]["msg"].removeprefix("Input ")
                        raise Impossible(
                            f"search.spaces.{method}.{name}", f"holds {point!r}, which {reason}"
                        ) from None

    def steps(self, conditions: Sequence[Condition], ignores: Sequence[str]) -> list[Step]:
        """The steps ``search`` and ``validation``, which make ``evaluations`` and ``validation``.

        There is a search for each of the `conditions`. `ignores` is as for `Step`.
        """
        ignores = [*ignores, "hyperparameters"]
        # Tiny searches share one job, because starting a job would take longer than they do.
        size = 1 if self.evaluations * self.trials >= 10 else 0
        search = Step(
            "search",
            tables=["evaluations"],
            conditions=conditions,
            shard_size=size,
            minutes=240,
            ignores=[*ignores, "search.validation_trials"],
            budgets=["search.evaluations"],
        )
        validation = Step(
            "validation",
            tables=["validation"],
            conditions=[{**c, "source": source} for c in conditions for source in SOURCES],
            trials=self.validation_trials,
            shard_size=50,
            needs=["evaluations"],
            ignores=ignores,
        )
        return [search, validation]


def step_reading(source: str, ignores: Sequence[str]) -> dict[str, Any]:
    """`Step`'s ``needs`` and ``ignores``, for a step whose hyperparameters come from `source`."""
    if source == "searched":
        return {"needs": ["evaluations"], "ignores": [*ignores, "search", "published"]}
    return {"ignores": [*ignores, "search"]}


def fruitless(rows: Any) -> str:
    """A sentence that says which search behind `rows` never beat answering zero; empty if none.

    `rows` are evaluations, or trials with a column from `spikedyn.kit.search.search_loss`.
    """
    if "loss" in rows:
        losses = rows.loss.fillna(math.inf)
    elif "search_loss" in rows:
        losses = rows.search_loss
    else:
        return ""
    best = losses.groupby(rows.method).min()
    failed = " and ".join(best.index[best >= 1])
    return (
        failed and f"The search for {failed} never beat answering zero. Give it more evaluations."
    )


def _require_keys(place: str, given: dict[str, Any], known: Parameters) -> None:
    keys = list(dict(known))
    for key in [*given, *keys]:
        if key not in keys:
            raise Impossible(f"{place}.{key}", f"unknown key; the keys are {', '.join(keys)}")
        if key not in given:
            raise Impossible(f"{place}.{key}", "needs a value")

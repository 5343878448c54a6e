from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from spikedyn.experiments.contest.terms import ContestParams, contest_step
from spikedyn.kit import Count, NonEmpty, NonNegative, Parameters, Positive, Step, Whole, grid
from spikedyn.methods import METHODS

ON_REQUEST = True
TABLES = ("scores", "evaluations", "predictions")

Rows = Annotated[Count, Field(ge=10, le=100_000)]


class Lagged(Parameters):
    """A task on noise below `cutoff` hertz, that looks `theta` seconds back."""

    theta: Positive
    cutoff: Positive


class Params(ContestParams):
    tasks: Annotated[
        list[Literal["delay", "autocorrelation", "mackey_glass", "narma_10"]], NonEmpty
    ]
    noise: Annotated[list[NonNegative], NonEmpty]
    warmup: Annotated[Whole, Field(le=10_000)]
    training: Rows
    validation: Rows
    test: Rows
    dt: Positive
    delay: Lagged
    autocorrelation: Lagged
    horizon: Annotated[Count, Field(le=10_000)]

    @model_validator(mode="after")
    def _possible(self) -> Self:
        for key in ("tasks", "noise"):
            values = getattr(self, key)
            self.require(len(set(values)) == len(values), key, "must not repeat a value")
        period = self.dt * (self.warmup + min(self.training, self.validation, self.test))
        for key in {"delay", "autocorrelation"}.intersection(self.tasks):
            task = getattr(self, key)
            reason = f"needs a theta from dt to warmup × dt, {self.warmup * self.dt:g}"
            self.require(1 <= round(task.theta / self.dt) <= self.warmup, key, reason)
            reason = f"needs a cutoff from {1 / period:g} to {0.5 / self.dt:g} Hz"
            self.require(1 / period <= task.cutoff <= 0.5 / self.dt, key, reason)
        return self


def steps(p: Params) -> list[Step]:
    """The user's methods have a step of their own, so that adding one reruns none of ours."""
    groups = {"library": list(METHODS), "own": [m for m in p.entrants if m not in METHODS]}
    contests = [
        contest_step(
            p,
            name,
            grid(signal=p.tasks, noise=p.noise, method=methods),
            function="contest",
            prefix=f"{name}_",
            tables=TABLES,
            shard_size=len(methods),
            ignores=["methods"] if name == "library" else [],
        )
        for name, methods in groups.items()
        if methods
    ]
    needs = [step.prefix + table for step in contests for table in TABLES]
    return [*contests, Step("together", tables=TABLES, needs=needs, backend="numpy")]

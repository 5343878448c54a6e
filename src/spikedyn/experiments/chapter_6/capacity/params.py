from math import isclose
from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.kit import Count, Parameters, Positive, Step, grid


class Coarse(Parameters):
    dt: Positive
    epochs: Count
    rescaled_theta: tuple[Positive, Positive]

    @model_validator(mode="after")
    def _possible(self) -> Self:
        low, high = self.rescaled_theta
        self.require(low <= high, "rescaled_theta", "must give the shortest delay first")
        return self


class Params(Parameters):
    duration: Positive
    dt: Positive
    cutoff: Positive
    window: Positive
    delays: Annotated[Count, Field(ge=2)]
    training_sequences: Count
    validation_sequences: Count
    test_sequences: Count
    layers: Count
    units: Count
    order: Count
    theta: tuple[Positive, Positive]
    epochs: Count
    batch_size: Count
    learning_rate: Positive
    coarse: Coarse

    @model_validator(mode="after")
    def _possible(self) -> Self:
        stride = self.coarse.dt / self.dt
        self.require(isclose(stride, round(stride)), "dt", "must divide coarse.dt")
        self.require_band("cutoff", self.coarse.dt, self.duration)
        # The signal starts at 0, so a target needs a second sample to be anything else.
        room = self.duration - 2 * self.coarse.dt
        self.require(self.window <= room, "window", f"must not exceed {room:g} s")
        most = round(self.window / self.coarse.dt) + 1
        self.require(self.delays <= most, "delays", f"must not exceed the window's {most} steps")
        self.require(self.theta[0] <= self.theta[1], "theta", "must give the shortest delay first")
        return self


def steps(p: Params) -> list[Step]:
    return [
        Step(
            "fine",
            tables=["history", "errors"],
            conditions=grid(model=["dn", "lstm"]),
            backend="jax",
            shard_size=1,
            minutes=30 + p.epochs // 2,
            ignores=["coarse"],
            budgets=["epochs"],
        ),
        Step(
            "coarse",
            tables=["history", "errors"],
            prefix="coarse_",
            conditions=grid(model=["dn_rescaled", "dn", "lstm"]),
            backend="jax",
            minutes=30 + p.coarse.epochs // 10,
            ignores=["epochs"],
            budgets=["coarse.epochs"],
        ),
    ]

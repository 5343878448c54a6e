"""The parameters and steps of the memory capacity experiment."""

from math import isclose
from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.datasets import released
from spikedyn.kit import Count, Parameters, Positive, Step, grid

Epochs = Annotated[Count, Field(le=100_000)]


class Coarse(Parameters):
    dt: Positive
    epochs: Epochs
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
    layers: Annotated[Count, Field(le=100)]
    units: Count
    order: Annotated[Count, Field(le=256)]
    theta: tuple[Positive, Positive]
    epochs: Epochs
    batch_size: Count
    learning_rate: Positive
    coarse: Coarse
    released_dir: str = "data/released"

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require_span("duration", self.dt)
        stride = self.coarse.dt / self.dt
        self.require(isclose(stride, round(stride)), "dt", "must divide coarse.dt")
        self.require_band("cutoff", self.coarse.dt, self.duration)
        # Each signal starts at 0, so the most delayed target needs two samples to be non-zero.
        room = self.duration - 2 * self.coarse.dt
        self.require(self.window <= room, "window", f"must not exceed {room:g} s")
        most = round(self.window / self.coarse.dt) + 1
        self.require(self.delays <= most, "delays", f"must not exceed the window's {most} steps")
        self.require(self.theta[0] <= self.theta[1], "theta", "must give the shortest delay first")
        self.require_memory("units", 64 * self.layers * self.order * self.units**2)
        for key in ("training_sequences", "validation_sequences", "test_sequences"):
            self.require_memory(key, 2 * getattr(self, key) * self.delays * self.duration / self.dt)
        return self


def steps(p: Params) -> list[Step]:
    files = released.CAPACITY.values()
    # The folder's name is part of a result only in the message about missing files.
    folder = [] if released.missing(p.released_dir, files) else ["released_dir"]
    model = ["layers", "units", "order", "theta"]
    training = [
        "training_sequences",
        "validation_sequences",
        "epochs",
        "batch_size",
        "learning_rate",
    ]
    return [
        Step(
            "fine",
            tables=["history", "errors", "operations"],
            conditions=grid(model=["dn", "lstm"]),
            backend="deep",
            shard_size=1 if p.epochs * p.duration / p.dt > 50_000 else 0,  # short runs share a job
            minutes=30 + p.epochs // 2,
            ignores=["coarse", "released_dir"],
            budgets=["epochs"],
        ),
        Step(
            "coarse",
            tables=["history", "errors"],
            prefix="coarse_",
            conditions=grid(model=["dn_rescaled", "dn", "lstm"]),
            backend="deep",
            minutes=30 + p.coarse.epochs // 10,
            ignores=["epochs", "released_dir"],
            budgets=["coarse.epochs"],
        ),
        Step(
            "released",
            function="evaluate_released",
            tables=["errors", "outcome"],
            prefix="released_",
            conditions=grid(model=list(released.CAPACITY)),
            backend="deep",
            files=list(released.find(p.released_dir, files).values()),
            ignores=[*model, *training, "coarse", *folder],
        ),
    ]

from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.kit import Count, NonEmpty, Parameters, Positive, Step

Order = Annotated[Count, Field(le=60)]
Samples = Annotated[Count, Field(ge=2, le=2000)]


class Window(Parameters):
    theta: Positive
    order: Order
    delays: Samples
    highest: Annotated[Positive, Field(ge=1)]
    points: Samples
    cutoff: Positive
    rms: Positive
    duration: Positive
    dt: Positive

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require_band("cutoff", self.dt, self.duration)
        self.require_span("duration", self.dt)
        self.require_memory("duration", 2 * self.order * self.duration / self.dt)
        return self


class Bases(Parameters):
    order: Order
    points: Samples


class Impulse(Parameters):
    theta: Positive
    orders: Annotated[list[Annotated[Order, Field(ge=3)]], NonEmpty]
    dt: Positive

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require(3 * self.dt <= self.theta, "dt", "must not exceed a third of theta")
        self.require_span("theta", self.dt)
        self.require_memory("theta", 4 * sum(self.orders) * self.theta / self.dt)
        return self


class Sphere(Parameters):
    points: Annotated[Count, Field(ge=5, le=500)]


class Params(Parameters):
    window: Window
    bases: Bases
    impulse: Impulse
    sphere: Sphere


def steps(p: Params) -> list[Step]:
    tables = ["errors", "window", "bases", "paths", "sphere"]
    return [Step("analyse", tables=tables, backend="numpy")]

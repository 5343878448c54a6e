from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.kit import Count, Neurons, Parameters, Positive, Step


class Params(Parameters):
    theta: Positive
    order: Annotated[Count, Field(le=60)]
    neurons: Neurons
    cutoff: Positive
    period: Positive
    duration: Positive
    dt: Positive

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require(self.dt <= self.theta, "dt", f"must not exceed theta, {self.theta:g} s")
        self.require(
            self.theta + 2 * self.dt <= self.duration,
            "theta",
            f"must end at least two steps before the duration, {self.duration:g} s",
        )
        self.require_band("cutoff", self.dt, self.period)
        self.require_span("period", self.dt)
        self.require_span("duration", self.dt)
        self.require_memory("duration", (200 + 2 * self.theta / self.dt) * self.duration / self.dt)
        self.require_memory("neurons", 3 * self.neurons**2)
        return self


def steps(p: Params) -> list[Step]:
    return [Step("run", tables=["trials", "traces", "window", "bases"])]

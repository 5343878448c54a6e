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
        return self


def steps(p: Params) -> list[Step]:
    return [Step("run", tables=["trials", "traces", "window", "bases"])]

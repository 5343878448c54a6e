from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.kit import Count, Neurons, Parameters, Positive, Step, Trials, Whole


class Params(Parameters):
    theta: Positive
    order: Annotated[Count, Field(le=60)]
    neurons: Neurons
    tau: Positive
    cutoff: Positive
    rms: Positive
    duration: Positive
    dt: Positive
    peak: Positive
    rescalings: Annotated[Whole, Field(le=100)]
    trials: Trials

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require(self.dt <= self.theta, "dt", f"must not exceed theta, {self.theta:g} s")
        self.require(
            self.theta + 2 * self.dt <= self.duration,
            "theta",
            f"must end at least two steps before the duration, {self.duration:g} s",
        )
        self.require(
            self.neurons >= self.order, "neurons", f"must be at least the order, {self.order}"
        )
        self.require_band("cutoff", self.dt, self.duration)
        self.require_span("duration", self.dt)
        self.require_memory("duration", 4 * self.order * self.duration / self.dt)
        self.require_memory("neurons", 3 * (self.neurons / self.order) ** 2)
        return self


def steps(p: Params) -> list[Step]:
    tables = ["trials", "traces", "encoders"]
    return [Step("run", tables=tables, trials=p.trials, shard_size=50)]

from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.kit import Count, Neurons, NonEmpty, Parameters, Positive, Step, Trials


class Errors(Parameters):
    dimensions: Annotated[Count, Field(le=500)]
    depths: Annotated[list[Count], NonEmpty]
    highest: tuple[Positive, Positive]
    points: Annotated[Count, Field(le=1_000_000)]

    @model_validator(mode="after")
    def _possible(self) -> Self:
        divide = all(self.dimensions % depth == 0 for depth in self.depths)
        self.require(divide, "depths", f"must each divide the {self.dimensions} dimensions")
        return self


class Channels(Parameters):
    layers: Annotated[Count, Field(le=1000)]
    neurons: Neurons
    tau: Positive
    theta: Positive
    order: Annotated[Count, Field(le=100)]
    process_period: Positive
    cutoff: Positive
    rms: Positive
    probe_tau: Positive
    duration: Positive
    dt: Positive
    trials: Trials

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require_band("cutoff", self.dt, min(self.duration, self.process_period))
        self.require_span("duration", self.dt)
        self.require_span("process_period", self.dt)
        self.require_memory("duration", 10 * self.layers * self.duration / self.dt)
        self.require_memory("neurons", 3 * self.neurons**2)
        return self


class Params(Parameters):
    errors: Errors
    channels: Channels


def steps(p: Params) -> list[Step]:
    tables = ["layers", "fast_lowpass", "traces"]
    return [
        Step("errors", tables=["errors"], backend="numpy", ignores=["channels"]),
        Step("channels", tables=tables, trials=p.channels.trials, ignores=["errors"]),
    ]

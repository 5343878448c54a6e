from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.kit import (
    Count,
    Intercepts,
    Neurons,
    NonEmpty,
    NonNegative,
    Parameters,
    Positive,
    Rates,
    Step,
    Trials,
)


class Integrator(Parameters):
    neurons: Neurons
    intercepts: Intercepts
    reg: Positive
    tau: Positive
    perturbation: Positive
    perturbation_time: Positive
    dt: Positive
    duration: Positive
    sample_every: Positive
    fit_until: Positive

    @model_validator(mode="after")
    def _possible(self) -> Self:
        for key in ("duration", "perturbation_time", "sample_every"):
            self.require_span(key, self.dt)
        samples = self.duration / self.sample_every
        self.require_memory("neurons", self.neurons * (4 * self.neurons + 3 * samples))
        self.require(
            2 * self.sample_every <= self.fit_until <= self.duration,
            "fit_until",
            "must lie between two samples and the duration",
        )
        return self


class Oscillator(Parameters):
    neurons: Neurons
    intercepts: Intercepts
    max_rates: Rates
    angular_frequency: Positive
    tau: Positive
    kick_tau: Positive
    dt: Positive
    duration: Positive
    discard: NonNegative
    drawn_neurons: Count

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require_span("duration", self.dt)
        self.require_memory("neurons", self.neurons * (3 * self.neurons + self.duration / self.dt))
        self.require(
            self.discard + 3 * self.dt <= self.duration, "discard", "must leave three steps"
        )
        self.require(self.drawn_neurons <= self.neurons, "drawn_neurons", "must not exceed neurons")
        return self


class Params(Parameters):
    integrator: Integrator
    oscillator: Oscillator
    refinements: Annotated[list[Annotated[Count, Field(le=1000)]], NonEmpty] = Field(default=[1])
    trials: Trials


def steps(p: Params) -> list[Step]:
    tables = ["integrator", "divergence", "oscillator", "orbit", "spikes"]
    return [
        Step("networks", tables=tables, trials=p.trials, ignores=["refinements"]),
        Step("saturation", tables=["saturation"], trials=p.trials, ignores=["oscillator"]),
    ]

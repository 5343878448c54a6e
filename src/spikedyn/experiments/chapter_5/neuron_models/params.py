from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.kit import (
    Count,
    Intercepts,
    Neurons,
    NonEmpty,
    Parameters,
    Positive,
    Rates,
    Real,
    Step,
    Trials,
    grid,
)
from spikedyn.kit.parameters import MOST_STEPS

MODELS = ("poisson", "non_leaky", "adaptive", "regular")


class Sines(Parameters):
    frequencies: Annotated[list[Positive], NonEmpty]
    neurons_per_hertz: Positive
    counts: Annotated[list[Neurons], NonEmpty]
    counts_frequency: Positive
    intercepts: Intercepts
    max_rates: Rates
    steps: Annotated[Count, Field(le=MOST_STEPS)]
    tau_periods: Positive
    trials: Trials

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require(
            all(1 <= self.neurons_per_hertz * f <= 1_000_000 for f in self.frequencies),
            "frequencies",
            "must each give from 1 to 1,000,000 neurons",
        )
        return self


class Adaptation(Parameters):
    neurons: Neurons
    tau: Positive
    tau_adapt: Positive
    increment: Positive
    inputs: Annotated[list[Real], NonEmpty]
    hold: Positive
    dt: Positive
    trials: Trials

    @model_validator(mode="after")
    def _possible(self) -> Self:
        for key in ("hold", "tau_adapt"):
            self.require_span(key, self.dt)
        self.require_memory("inputs", 8 * len(self.inputs) * self.hold / self.dt)
        self.require(any(self.inputs), "inputs", "must not all be zero")
        return self


class Params(Parameters):
    sines: Sines
    adaptation: Adaptation


def steps(p: Params) -> list[Step]:
    s = p.sines
    by_frequency = [
        {
            "sweep": "frequency",
            "model": m,
            "frequency": f,
            "neurons": round(s.neurons_per_hertz * f),
        }
        for m in MODELS
        for f in s.frequencies
    ]
    by_count = grid(
        sweep=["neurons"], model=MODELS, frequency=[s.counts_frequency], neurons=s.counts
    )
    return [
        Step(
            "sines",
            tables=["sines"],
            conditions=[*by_frequency, *by_count],
            trials=s.trials,
            shard_size=440,
            ignores=["adaptation"],
        ),
        Step(
            "adaptation",
            tables=["integrators", "integrator_traces"],
            trials=p.adaptation.trials,
            ignores=["sines"],
        ),
    ]

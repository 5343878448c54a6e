from typing import Annotated, Self

from pydantic import model_validator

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
    grid,
)


class Channel(Parameters):
    neurons: Neurons
    intercepts: Intercepts
    max_rates: Rates
    tau: Positive
    dt: Positive
    duration: Positive
    trials: Trials

    @model_validator(mode="after")
    def _fits(self) -> Self:
        self.require_span("duration", self.dt)
        self.require_memory("neurons", self.neurons * (2048 + 3 * self.duration / self.dt))
        return self


class Constant(Channel):
    discard: NonNegative
    window: Positive

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require(self.discard + 2 * self.dt <= self.duration, "discard", "must leave two steps")
        self.require(
            self.window <= 2 * self.duration, "window", "must not exceed twice the duration"
        )
        self.require_memory("neurons", 10 * self.neurons * self.duration / self.dt)
        return self


class Sines(Channel):
    frequencies: Annotated[list[NonNegative], NonEmpty]
    stride: Count = 1

    @model_validator(mode="after")
    def _possible(self) -> Self:
        nyquist = 0.5 / self.dt
        self.require(
            max(self.frequencies) < nyquist, "frequencies", f"must be below {nyquist:g} Hz"
        )
        steps = round(self.duration / self.dt)
        self.require(self.stride <= steps, "stride", f"must not exceed the run's {steps} steps")
        return self


class Params(Parameters):
    constant: Constant
    sines: Sines


def steps(p: Params) -> list[Step]:
    return [
        Step(
            "constant",
            tables=["noise", "noise_samples", "response", "distortion", "discrepancy", "states"],
            trials=p.constant.trials,
            ignores=["sines"],
        ),
        Step(
            "sines",
            tables=["sines"],
            conditions=grid(frequency=p.sines.frequencies),
            trials=p.sines.trials,
            shard_size=50,
            ignores=["constant"],
        ),
        Step(
            "rest",
            tables=["rest"],
            trials=p.sines.trials,
            ignores=["constant", "sines.frequencies", "sines.stride"],
        ),
    ]

"""The parameters that the experiments on the delay task share."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from spikedyn.kit import Count, NonEmpty, NonNegative, Parameters, Positive, Trials

Size = Annotated[Count, Field(le=10_000)]


def _offered(bits: int) -> int:
    if bits not in (16, 64):
        raise ValueError("should be 16, which rounds the weights, or 64, which is exact")
    return bits


WeightBits = Annotated[Count, AfterValidator(_offered)]


class Values(Parameters):
    radius: Positive
    tau_readout: Positive
    tau_recurrent: Positive
    reg_readout: Positive


class RandomValues(Values):
    gain: NonNegative


class NefValues(Values):
    reg_recurrent: Positive
    order: Annotated[Count, Field(le=60)]


class DelayTask(Parameters):
    n_neurons: Size
    theta: Positive
    delays: Annotated[list[Positive], NonEmpty]
    cutoff: Positive
    rms: Positive
    noise: NonNegative
    discard: Positive
    training: Positive
    testing: Positive
    dt: Positive
    trials: Trials
    esn_weight_bits: WeightBits = 16

    @property
    def duration(self) -> float:
        return self.discard + self.training + self.testing

    @model_validator(mode="after")
    def _possible_task(self) -> Self:
        for key in ("theta", "training", "testing"):
            self.require_span(key, self.dt)
        longest = max(self.delays)
        self.require(self.discard >= longest, "discard", f"must cover a delay of {longest:g} s")
        self.require_span("discard", self.dt)
        part = max("discard", "training", "testing", key=lambda key: getattr(self, key))
        self.require_memory(part, 3 * self.duration / self.dt * (self.n_neurons + len(self.delays)))
        self.require_band("cutoff", self.dt, self.duration)
        return self

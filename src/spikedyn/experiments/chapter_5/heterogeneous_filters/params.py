from typing import Annotated, Self

from pydantic import model_validator

from spikedyn.kit import Neurons, NonEmpty, NonNegative, Parameters, Positive, Step, Trials


class Params(Parameters):
    neurons: Neurons
    resonances: tuple[Positive, Positive]
    shared_resonances: Annotated[list[Positive], NonEmpty]
    quality: Positive
    delays: Annotated[list[NonNegative], NonEmpty]
    drawn_delay: NonNegative
    cutoff: Positive
    probe_tau: Positive
    reg: Positive
    train: Positive
    test: Positive
    dt: Positive
    trials: Trials

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require_band("cutoff", self.dt, self.train + self.test)
        self.require(self.resonances[0] <= self.resonances[1], "resonances", "must be [low, high]")
        self.require(self.drawn_delay in self.delays, "drawn_delay", "must be one of the delays")
        self.require(max(self.delays) + self.dt < self.train, "train", "must exceed every delay")
        for key in ("train", "test"):
            self.require_span(key, self.dt)
        steps = (self.train + self.test) / self.dt
        self.require_memory("neurons", self.neurons * (3 * steps + 2 * self.neurons))
        return self


def steps(p: Params) -> list[Step]:
    return [Step("decode", tables=["errors", "traces"], trials=p.trials)]

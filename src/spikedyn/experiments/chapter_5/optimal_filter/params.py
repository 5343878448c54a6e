from typing import Annotated, Self

from pydantic import model_validator

from spikedyn.kit import Neurons, NonEmpty, Parameters, Positive, Step, Trials


class Params(Parameters):
    neurons: Neurons
    taus: Annotated[list[Positive], NonEmpty]
    fixed_tau: Positive
    cutoff: Positive
    train: Positive
    test: Positive
    dt: Positive
    trials: Trials

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require_band("cutoff", self.dt, self.train + self.test)
        for key in ("train", "test"):
            self.require_span(key, self.dt)
            self.require(getattr(self, key) >= 10 * self.dt, key, "must be at least 10 steps")
        steps = (self.train + self.test) / self.dt
        self.require_memory("neurons", self.neurons * (4 * steps + 2 * self.neurons))
        return self


def steps(p: Params) -> list[Step]:
    return [Step("recover", tables=["fits"], trials=p.trials)]

from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.kit import Neurons, Parameters, Positive, Step, Trials


class Params(Parameters):
    frequency: Positive
    damping: Annotated[Positive, Field(le=1000)]  # a stiffer oscillator is slow to solve
    radius: Positive
    taus: tuple[Positive, Positive]
    fine_dt: Positive
    coarse_dt: Positive
    neurons: Neurons
    reg: Positive
    duration: Positive
    trials: Trials

    @model_validator(mode="after")
    def _possible(self) -> Self:
        period = 1 / self.frequency
        self.require(self.duration >= 8 * period, "duration", f"must be at least {8 * period:g} s")
        for key in ("fine_dt", "coarse_dt"):
            self.require(getattr(self, key) <= period / 20, key, f"must not exceed {period / 20:g}")
            self.require_span("duration", getattr(self, key))
        self.require_memory("neurons", 6 * self.neurons**2)
        return self


def steps(p: Params) -> list[Step]:
    return [Step("oscillate", tables=["cycles", "traces"], trials=p.trials)]

from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.kit import Count, Neurons, Parameters, Positive, Step, Trials


class Params(Parameters):
    thetas: Annotated[list[Positive], Field(min_length=2, max_length=8)]
    hold: Positive
    order: Annotated[Count, Field(ge=2, le=60)]
    neurons: Neurons
    tau: Positive
    cutoff: Positive
    rms: Positive
    pulse_height: Positive
    pulse_share: Annotated[Positive, Field(le=1)]
    cells: Annotated[Count, Field(ge=2, le=1000)]
    dt: Positive
    trials: Trials

    @model_validator(mode="after")
    def _possible(self) -> Self:
        shortest, longest = min(self.thetas), max(self.thetas)
        self.require(len(set(self.thetas)) == len(self.thetas), "thetas", "must all differ")
        self.require(self.hold >= 4 * longest, "hold", f"must be at least {4 * longest:g} s")
        limit = shortest * min(1 / self.order**2, self.pulse_share, 0.02)
        self.require(self.dt <= limit, "dt", f"must be at most {limit:g} s for the shortest theta")
        self.require_span("hold", self.dt)
        self.require_memory("hold", 10 * self.order * len(self.thetas) * self.hold / self.dt)
        self.require_memory("neurons", 3 * self.neurons**2)
        self.require_band("cutoff", self.dt, self.hold * len(self.thetas))
        return self


def steps(p: Params) -> list[Step]:
    return [Step("run", tables=["trials", "lags", "traces", "activity"], trials=p.trials)]

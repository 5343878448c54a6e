from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.kit import Neurons, NonEmpty, Parameters, Positive, Step, Trials, grid


class Params(Parameters):
    counts: Annotated[list[Annotated[Neurons, Field(ge=2)]], NonEmpty]
    theta: Positive
    tau: Positive
    cutoff: Positive
    duration: Positive
    dt: Positive
    trials: Trials

    @model_validator(mode="after")
    def _possible(self) -> Self:
        for key in ("duration", "theta"):
            self.require_span(key, self.dt)
        self.require_band("cutoff", self.dt, self.duration)
        self.require_memory("counts", 20_000 * max(self.counts))
        return self


def steps(p: Params) -> list[Step]:
    conditions = grid(
        version=["continuous", "discrete"], layout=["split", "joint"], neurons=p.counts
    )
    return [Step("track", tables=["errors", "traces"], conditions=conditions, trials=p.trials)]

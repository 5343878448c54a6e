from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.kit import Count, NonEmpty, Parameters, Positive, Share, Step, Trials

Repeats = Annotated[Count, Field(ge=2)]


class Params(Parameters):
    order: Annotated[Count, Field(le=100)]
    zoom: Count
    zoom_rcond: Share
    theta: Positive
    dt: Positive
    cutoff: Positive
    repeats: Annotated[list[Repeats], NonEmpty]
    signals: Count
    trials: Trials

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require_span("theta", self.dt)
        lengths = [self.theta / self.dt / k for k in self.repeats]
        self.require(
            all(abs(length - round(length)) < 1e-6 for length in lengths),
            "repeats",
            f"must each divide the window's {self.theta / self.dt:g} steps",
        )
        self.require(len(set(self.repeats)) == len(lengths), "repeats", "must all differ")
        self.require_band("cutoff", self.dt, self.theta / max(self.repeats))
        self.require_memory("signals", (4 * self.signals + self.order) * self.theta / self.dt)
        return self


def steps(p: Params) -> list[Step]:
    tables = ["signals", "lowpass_chain", "conditioning", "zoom"]
    return [Step("detect", tables=tables, trials=p.trials, backend="numpy")]

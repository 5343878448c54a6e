from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.kit import (
    Count,
    Neurons,
    NonNegative,
    Parameters,
    Positive,
    Share,
    Step,
    Trials,
    Whole,
)


class Params(Parameters):
    theta: Positive
    order: Annotated[Count, Field(ge=2, le=60)]
    neurons: Neurons
    tau: Positive
    radius: Positive
    pulse_height: Positive
    pulse_width: Positive
    duration: Positive
    dt: Positive
    share_in_delay: Share
    drawn_cells: Annotated[Count, Field(le=1000)]
    earliest_peak: NonNegative
    latest_peak: Positive
    trials: Trials
    baseline_trials: Whole = 0

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require(
            self.duration >= self.theta, "duration", f"must be at least theta, {self.theta:g} s"
        )
        self.require(
            self.neurons >= self.order, "neurons", f"must be at least the order, {self.order}"
        )
        self.require(
            self.earliest_peak < self.latest_peak <= self.theta,
            "latest_peak",
            f"must lie between earliest_peak, {self.earliest_peak:g} s, "
            f"and theta, {self.theta:g} s",
        )
        longest = min(self.pulse_width, (self.latest_peak - self.earliest_peak) / 2)
        self.require(
            self.dt <= longest, "dt", f"must be at most {longest:g} s to resolve pulse and peaks"
        )
        for key in ("duration", "pulse_width"):
            self.require_span(key, self.dt)
            self.require_memory(key, 2 * self.neurons * getattr(self, key) / self.dt)
        return self


def steps(p: Params) -> list[Step]:
    run = Step("run", tables=["trials", "cells"], trials=p.trials, ignores=["baseline_trials"])
    heat_map = Step("heat_map", tables=["activity", "path"], ignores=["baseline_trials"])
    baselines = Step("baselines", tables=["baselines"], trials=min(p.baseline_trials, p.trials))
    return [run, heat_map, baselines] if p.baseline_trials else [run, heat_map]

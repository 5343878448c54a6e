from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.kit import Count, NonNegative, Parameters, Positive, Step, Trials, grid


class Params(Parameters):
    frequency: Positive
    quality: Positive
    shortest_gap: Positive
    longest_gap: Positive
    n_neurons: Annotated[Count, Field(le=5000)]  # a dozen n × n matrices must fit in memory
    tau: Positive
    gain: NonNegative
    learning_rate: Positive
    reg: Positive
    train: Positive
    test: Positive
    dt: Positive
    trials: Trials

    @model_validator(mode="after")
    def _possible(self) -> Self:
        least, most, nyquist = self.shortest_gap, self.longest_gap, 0.5 / self.dt
        self.require(self.frequency < nyquist, "frequency", f"must be below {nyquist:g} Hz")
        for key in ("shortest_gap", "train", "test"):
            self.require_span(key, self.dt)
        self.require(most >= least, "longest_gap", f"must be at least shortest_gap, {least:g}")
        for key in ("train", "test"):
            self.require(getattr(self, key) > most, key, f"must exceed longest_gap, {most:g}")
        part = "train" if self.train > self.test else "test"
        self.require_memory(part, 3 * (self.train + self.test) / self.dt * self.n_neurons)
        return self


def steps(p: Params) -> list[Step]:
    conditions = grid(
        neurons=["rate", "spiking"], method=["classic_force", "full_force", "no_force"]
    )
    return [Step("learn", tables=["trials", "traces"], conditions=conditions, trials=p.trials)]

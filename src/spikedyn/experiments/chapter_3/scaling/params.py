from collections.abc import Sequence
from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.kit import (
    Count,
    Intercepts,
    Neurons,
    NonNegative,
    Parameters,
    Positive,
    Rates,
    Share,
    Step,
    Trials,
    grid,
)

Sweep = Field(min_length=2)


class Params(Parameters):
    neurons: Neurons
    tau: Positive
    theta: Positive
    intercepts: Intercepts
    max_rates: Rates
    slow_rates: Rates
    counts: Annotated[list[Neurons], Sweep]
    taus: Annotated[list[Positive], Sweep]
    thetas: Annotated[list[Positive], Sweep]
    dimensions: Annotated[list[Count], Sweep]
    magnitude: Share
    dt: Positive
    duration: Positive
    discard: NonNegative
    trials: Trials

    @model_validator(mode="after")
    def _possible(self) -> Self:
        for key in ("counts", "taus", "thetas", "dimensions"):
            values = getattr(self, key)
            self.require(len(set(values)) == len(values), key, "must not repeat a value")
        self.require_span("duration", self.dt)
        # Per neuron, a solve holds its rates at every evaluation point, and the Gram matrix.
        self.require_memory("counts", 4096 * max(self.counts))
        self.require_memory("neurons", 6 * self.neurons**2)
        per_dimension = 8 * self.neurons + 4 * self.duration / self.dt + 10_000
        self.require_memory("dimensions", max(self.dimensions) * per_dimension)
        self.require(self.discard + self.dt <= self.duration, "discard", "must leave a step")
        # At theta = tau, Principle 3 has no feedback.
        self.require(self.theta > self.tau, "theta", "must exceed tau")
        self.require(min(self.thetas) > self.tau, "thetas", "must exceed tau")
        return self


def steps(p: Params) -> list[Step]:
    sweeps: list[tuple[str, Sequence[float], list[str]]] = [
        ("neurons", p.counts, ["static", "feedforward", "recurrent"]),
        ("tau", p.taus, ["feedforward", "feedforward_slow"]),
        ("theta", p.thetas, ["recurrent", "recurrent_input"]),
        ("dimensions", p.dimensions, ["feedforward"]),
    ]
    conditions = [
        condition
        for varied, values, networks in sweeps
        for condition in grid(network=networks, varied=[varied], value=[*map(float, values)])
    ]
    tables = ["errors", "cosine_errors"]
    return [Step("sweep", tables=tables, conditions=conditions, trials=p.trials)]

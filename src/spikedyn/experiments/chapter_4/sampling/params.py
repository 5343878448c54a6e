from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.kit import Count, Neurons, NonEmpty, Parameters, Positive, Step, Trials, grid

LEECH_DIMENSIONS, LEECH_VECTORS = 24, 196_560


class Params(Parameters):
    dimensions: Annotated[list[Annotated[Count, Field(le=1000)]], NonEmpty]
    neurons_per_dimension: Annotated[list[Neurons], NonEmpty]
    points: Annotated[list[Count], Field(min_length=2)]
    fixed_neurons_per_dimension: Neurons
    fixed_points: Count
    reference_points: Count
    test_points: Count
    reg: Positive
    trials: Trials

    @model_validator(mode="after")
    def _possible(self) -> Self:
        for key in ("dimensions", "neurons_per_dimension", "points"):
            values = getattr(self, key)
            self.require(len(set(values)) == len(values), key, "must not repeat a value")
        d = max(self.dimensions)
        neurons = {
            "neurons_per_dimension": d * max(self.neurons_per_dimension),
            "fixed_neurons_per_dimension": d * self.fixed_neurons_per_dimension,
        }
        points = {"points": max(self.points), "fixed_points": self.fixed_points}
        if LEECH_DIMENSIONS in self.dimensions:
            for key, count in (neurons | points).items():
                reason = f"must not ask for more than the Leech lattice's {LEECH_VECTORS:,} vectors"
                self.require(count <= LEECH_VECTORS, key, reason)
        for key, count in neurons.items():
            self.require_memory(key, 3 * count**2)
        points |= {"reference_points": self.reference_points, "test_points": self.test_points}
        for key, count in points.items():
            self.require_memory(key, 4 * count * max(neurons.values()))
        self.require(
            self.reference_points > max(self.points), "reference_points", "must be largest"
        )
        return self


def steps(p: Params) -> list[Step]:
    conditions = grid(dimensions=p.dimensions)
    return [Step("represent", tables=["errors"], conditions=conditions, trials=p.trials)]

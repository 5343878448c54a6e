from typing import Annotated, Self

from pydantic import model_validator

from spikedyn.kit import Count, NonEmpty, NonNegative, Parameters, Positive, Real, Step


class Params(Parameters):
    kernel_taus: Annotated[list[Positive], NonEmpty]
    tau: Positive
    threshold: Positive
    times: Annotated[list[NonNegative], NonEmpty]
    weights: list[Real]
    duration: Positive
    points: Count

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require(len(self.weights) == len(self.times), "weights", "must have one per time")
        self.require_memory("points", 4 * self.points * (len(self.times) + len(self.kernel_taus)))
        return self


def steps(p: Params) -> list[Step]:
    return [
        Step("example", tables=["kernels", "membrane", "spike", "derivatives"], backend="numba")
    ]

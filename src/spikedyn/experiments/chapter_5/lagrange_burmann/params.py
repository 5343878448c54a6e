from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.kit import Count, NonEmpty, Parameters, Positive, Step


class Params(Parameters):
    theta: Positive
    order: Annotated[Count, Field(le=30)]
    tau: Positive
    second_tau: Positive
    axonal_delay: Positive
    mapping_orders: Annotated[list[Annotated[Count, Field(le=20)]], NonEmpty]
    cutoff: Positive
    points: Annotated[Count, Field(le=10_000)]

    @model_validator(mode="after")
    def _possible(self) -> Self:
        longest = 100 * self.tau
        self.require(self.axonal_delay <= longest, "axonal_delay", f"must be at most {longest:g} s")
        return self


def steps(p: Params) -> list[Step]:
    return [Step("analyse", tables=["trials"], backend="numpy")]

from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.kit import Count, Parameters, Positive, Step


class Params(Parameters):
    order: Annotated[Count, Field(le=32_768)]
    theta: Positive
    dt: Positive
    samples: Annotated[Count, Field(le=1_000_000)]
    drawn_states: Count

    @property
    def steps_per_sample(self) -> int:
        return round(2 * self.theta / self.dt / self.samples)

    @model_validator(mode="after")
    def _possible(self) -> Self:
        limit = self.theta / self.order**2
        self.require(self.dt <= limit, "dt", f"must be at most theta / order² = {limit:g} s")
        self.require(
            1 <= self.steps_per_sample <= 20_000_000,
            "samples",
            "must leave 1 to 20 million steps between samples",
        )
        self.require_memory("samples", 3 * self.samples * min(self.drawn_states, self.order))
        return self


def steps(p: Params) -> list[Step]:
    # A leap's matrix holds order² floats.
    memory = max(2048, 1024 + 8 * p.order**2 // 2**20)
    return [Step("step_response", ["response", "crossing"], backend="numpy", mem_mb=memory)]

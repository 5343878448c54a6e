from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.experiments.chapter_7.platforms import (
    LoihiPools,
    Pools,
    Synapses,
    backend_step,
    require_fit,
)
from spikedyn.kit import Count, Parameters, Positive, Step, Trials, grid


class Params(Parameters):
    theta: Positive
    order: Annotated[Count, Field(le=30)]
    cutoff: Positive
    rms: Positive
    duration: Positive
    dt: Positive
    probe_tau: Positive
    delays: Annotated[Count, Field(ge=2, le=10_000)]
    cases: Trials
    trials: Trials
    cpu: Pools
    loihi: LoihiPools
    braindrop: Pools
    mismatch: Synapses

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require_band("cutoff", self.dt, self.duration)
        require_fit(self.loihi, self.braindrop, pools=self.order)
        return self


def steps(p: Params) -> list[Step]:
    return [
        backend_step(
            name,
            function="remember",
            tables=["errors", "traces"],
            conditions=grid(case=range(1, p.cases + 1)),
            trials=p.trials,
            shard_size=125,
        )
        for name in ("cpu", "loihi", "braindrop", "loihi_emulator", "braindrop_model")
    ]

from dataclasses import replace
from typing import Self

from pydantic import model_validator

from spikedyn.experiments.chapter_7.platforms import (
    LoihiPools,
    Pools,
    Synapses,
    backend_step,
    require_fit,
)
from spikedyn.kit import Parameters, Positive, Step, Trials, Whole


class Params(Parameters):
    theta: Positive
    cutoff: Positive
    signal_seed: Whole
    duration: Positive
    dt: Positive
    probe_tau: Positive
    trials: Trials
    loihi: LoihiPools
    braindrop: Pools
    mismatch: Synapses

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require_band("cutoff", self.dt, self.duration)
        self.require(self.signal_seed < 2**31 - 1, "signal_seed", "must be below 2**31 - 1")
        require_fit(self.loihi, self.braindrop, pools=1)
        return self


def steps(p: Params) -> list[Step]:
    *others, model = (
        backend_step(
            name, function="integrate", tables=["errors", "traces"], trials=p.trials, shard_size=50
        )
        for name in ("loihi", "braindrop", "loihi_emulator", "braindrop_model")
    )
    # The same chip and networks again, for braindrop_mismatch.
    name = "uncompensated"
    return [*others, model, replace(model, name=name, function=name, prefix=f"{name}_")]

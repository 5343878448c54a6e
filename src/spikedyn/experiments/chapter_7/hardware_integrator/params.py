from dataclasses import replace
from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.experiments.chapter_7.platforms import LoihiPools, OnChips, Pools, backend_step
from spikedyn.kit import Positive, Step, Trials, Whole


class Scaled(Pools):
    """The integrator's pool. `peak` is the largest value of the ideal state."""

    peak: Annotated[Positive, Field(le=10)] = 1.0


class ScaledOnLoihi(Scaled, LoihiPools):
    """The integrator's pool on Loihi."""


class Params(OnChips):
    signal_seed: Annotated[Whole, Field(lt=2**31 - 1)]
    loihi: ScaledOnLoihi
    braindrop: Scaled
    uncompensated_trials: Trials | None = None

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require_fit(pools=1)
        return self


def steps(p: Params) -> list[Step]:
    *others, model = (
        backend_step(name, function="integrate", trials=p.trials, shard_size=50)
        for name in ("loihi", "braindrop", "loihi_emulator", "braindrop_model")
    )
    # The figure braindrop_mismatch needs the same networks again, without compensation.
    name, trials = "uncompensated", min(p.trials, p.uncompensated_trials or p.trials)
    paired = replace(model, name=name, function=name, prefix=f"{name}_", trials=trials)
    unpaired = (replace(s, ignores=[*s.ignores, "uncompensated_trials"]) for s in (*others, model))
    return [*unpaired, paired]

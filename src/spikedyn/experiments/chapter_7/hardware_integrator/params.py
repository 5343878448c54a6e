from dataclasses import replace
from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.experiments.chapter_7.platforms import LoihiPools, OnChips, Pools, backend_step
from spikedyn.kit import Positive, Step, Whole


class Scaled(Pools):
    """`peak` is the largest value of the ideal state."""

    peak: Annotated[Positive, Field(le=10)] = 1.0


class ScaledOnLoihi(Scaled, LoihiPools):
    pass


class Params(OnChips):
    signal_seed: Annotated[Whole, Field(lt=2**31 - 1)]
    loihi: ScaledOnLoihi
    braindrop: Scaled

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require_fit(pools=1)
        return self


def steps(p: Params) -> list[Step]:
    *others, model = (
        backend_step(name, function="integrate", trials=p.trials, shard_size=50)
        for name in ("loihi", "braindrop", "loihi_emulator", "braindrop_model")
    )
    # The same chip and networks again, for braindrop_mismatch.
    name = "uncompensated"
    return [*others, model, replace(model, name=name, function=name, prefix=f"{name}_")]

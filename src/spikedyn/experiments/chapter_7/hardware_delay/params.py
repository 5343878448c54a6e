from dataclasses import replace
from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.experiments.chapter_7.platforms import CpuPools, OnChips, backend_step
from spikedyn.kit import Count, Positive, Step, Trials, grid


class Params(OnChips):
    order: Annotated[Count, Field(le=30)]
    rms: Positive
    delays: Annotated[Count, Field(ge=2, le=10_000)]
    cases: Trials
    cpu: CpuPools
    defaults_trials: Trials = 5

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require_fit(pools=self.order)
        self.require_memory("delays", 3 * self.delays * self.duration / self.dt)
        # Nengo solves for the decoders on two points per neuron.
        self.require_memory("cpu", 4 * self.cpu.neurons**2)
        self.require(self.cases * self.trials <= 10**6, "cases", "times trials must be at most 1e6")
        return self


def steps(p: Params) -> list[Step]:
    cases = grid(case=range(1, p.cases + 1))
    cpu, *others = (
        backend_step(name, function="remember", conditions=cases, trials=p.trials, shard_size=125)
        for name in ("cpu", "loihi", "braindrop", "loihi_emulator", "braindrop_model")
    )
    # The first few networks of each test case run again, with the defaults of Nengo 4.
    name, trials = "cpu_defaults", min(p.trials, p.defaults_trials)
    paired = replace(
        cpu, name=name, function=name, prefix=f"{name}_", tables=["errors"], trials=trials
    )
    unpaired = (replace(s, ignores=[*s.ignores, "defaults_trials"]) for s in (cpu, *others))
    return [*unpaired, paired]

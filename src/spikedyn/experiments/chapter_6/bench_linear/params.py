from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from spikedyn.kit import (
    Count,
    Impossible,
    NonEmpty,
    NonNegative,
    Parameters,
    Positive,
    Search,
    Step,
    Trials,
    grid,
    step_reading,
)

Size = Annotated[Count, Field(le=10_000)]


class Values(Parameters):
    radius: Positive
    tau_readout: Positive
    tau_recurrent: Positive
    reg_readout: Positive


class RandomValues(Values):
    gain: NonNegative


class NefValues(Values):
    reg_recurrent: Positive
    order: Annotated[Count, Field(le=60)]


class Methods(Parameters):
    esn: RandomValues
    lsm: RandomValues
    nef_rate_lif: NefValues
    nef_rate_tanh: NefValues
    nef_spiking_lif: NefValues


class Timing(Parameters):
    sizes: Annotated[list[Size], NonEmpty]
    trials: Trials
    seconds: Annotated[Positive, Field(le=60)]


class Levels(Parameters):
    rms: Annotated[list[Positive], NonEmpty]
    trials: Trials


class Params(Parameters):
    hyperparameters: Literal["published", "searched"]
    n_neurons: Size
    theta: Positive
    delays: Annotated[list[Positive], NonEmpty]
    cutoff: Positive
    rms: Positive
    noise: NonNegative
    discard: Positive
    training: Positive
    testing: Positive
    dt: Positive
    trials: Trials
    timing: Timing
    published: Methods
    search: Search
    levels: Levels = Levels(rms=[0.3], trials=1)

    @property
    def duration(self) -> float:
        return self.discard + self.training + self.testing

    @model_validator(mode="after")
    def _possible(self) -> Self:
        for key in ("theta", "training", "testing"):
            self.require_span(key, self.dt)
        self.require(min(self.delays) >= self.dt, "delays", f"must be at least dt, {self.dt:g} s")
        longest = max(self.theta, *self.delays)
        self.require(self.discard >= longest, "discard", f"must cover a delay of {longest:g} s")
        self.require_span("discard", self.dt)
        part = max("discard", "training", "testing", key=lambda key: getattr(self, key))
        self.require_memory(part, 3 * self.duration / self.dt * (self.n_neurons + len(self.delays)))
        self.require_band("cutoff", self.dt, self.duration)
        self.search.require_fit(self.published)
        order = max(
            float(order)
            for method, values in self.published
            if isinstance(values, NefValues)
            for order in (values.order, *self.search.spaces[method]["order"][1:])
        )
        reason = f"must be at least the highest order, published or searched, {order:g}"
        self.require(self.n_neurons >= order, "n_neurons", reason)
        if min(self.timing.sizes) < order:
            raise Impossible("timing.sizes", f"{reason}, got {min(self.timing.sizes)}")
        return self


def steps(p: Params) -> list[Step]:
    methods = grid(method=list(Methods.model_fields))
    benchmark = Step(
        "benchmark",
        tables=["trials"],
        conditions=methods,
        trials=p.trials,
        # The ESN and the LSM of a seed share a matrix, and in one job its spectral radius too.
        shard_size=20,
        **step_reading(p.hyperparameters, ignores=["timing", "levels"]),
    )
    levels = Step(
        "levels",
        tables=["levels"],
        conditions=grid(rms=sorted(set(p.levels.rms)), method=list(Methods.model_fields)),
        trials=p.levels.trials,
        shard_size=30,
        **step_reading(p.hyperparameters, ignores=["timing", "trials"]),
    )
    timing = Step(
        "timing",
        tables=["step_times"],
        conditions=grid(size=sorted(set(p.timing.sizes))),
        backend="nengo+compiled",
        alone=True,
        **step_reading(p.hyperparameters, ignores=["n_neurons", "delays", "trials", "levels"]),
    )
    searches = p.search.steps(methods, ignores=["delays", "trials", "timing", "levels"])
    return [benchmark, levels, timing, *searches]

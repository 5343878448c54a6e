from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from spikedyn.experiments.chapter_6.delay_params import DelayTask, NefValues, RandomValues, Size
from spikedyn.kit import (
    Impossible,
    Neurons,
    NonEmpty,
    Parameters,
    Positive,
    Search,
    Step,
    Trials,
    grid,
    step_reading,
)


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
    large_sizes: Annotated[list[Neurons], NonEmpty] = Field(default=[10_000, 100_000])


class Levels(Parameters):
    rms: Annotated[list[Positive], NonEmpty]
    trials: Trials
    quiet_rms: Positive = 0.3


class Params(DelayTask):
    hyperparameters: Literal["published", "searched"]
    timing: Timing
    published: Methods
    search: Search
    levels: Levels = Levels(rms=[0.3], trials=1)

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require(min(self.delays) >= self.dt, "delays", f"must be at least dt, {self.dt:g} s")
        longest = max(self.theta, *self.delays)
        self.require(self.discard >= longest, "discard", f"must cover a delay of {longest:g} s")
        self.search.require_fit(self.published)
        order = max(
            float(order)
            for method, values in self.published
            if isinstance(values, NefValues)
            for order in (values.order, *self.search.spaces[method]["order"][1:])
        )
        reason = f"must be at least the highest order, published or searched, {order:g}"
        self.require(self.n_neurons >= order, "n_neurons", reason)
        for key in ("sizes", "large_sizes"):
            if (least := min(getattr(self.timing, key))) < order:
                raise Impossible(f"timing.{key}", f"{reason}, got {least}")
        return self


def steps(p: Params) -> list[Step]:
    methods = grid(method=list(Methods.model_fields))
    benchmark = Step(
        "benchmark",
        tables=["trials"],
        conditions=methods,
        trials=p.trials,
        # The ESN and the LSM of a seed share a matrix. One job finds its spectral radius once.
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
    quiet = Step(
        "quiet",
        function="levels",
        prefix="quiet_",
        tables=["levels"],
        conditions=grid(rms=[p.levels.quiet_rms], method=list(Methods.model_fields)),
        trials=p.trials,
        shard_size=20,
        **step_reading(p.hyperparameters, ignores=["timing", "levels"]),
    )
    hankel = Step(
        "hankel",
        tables=["hankel"],
        conditions=grid(rms=sorted({p.rms, p.levels.quiet_rms}), method=["nef_spiking_lif"]),
        trials=p.levels.trials,
        **step_reading(p.hyperparameters, ignores=["timing", "trials", "levels"]),
    )
    untimed = ["n_neurons", "delays", "trials", "levels", "esn_weight_bits"]
    timing = Step(
        "timing",
        tables=["step_times"],
        conditions=methods,
        backend="nengo+compiled",
        alone=True,
        **step_reading(p.hyperparameters, ignores=[*untimed, "timing.large_sizes"]),
    )
    large_timing = Step(
        "large_timing",
        tables=["large_step_times"],
        conditions=grid(method=["nef_spiking_lif"]),
        backend="compiled",
        alone=True,
        **step_reading(p.hyperparameters, ignores=[*untimed, "timing.sizes"]),
    )
    searches = p.search.steps(methods, ignores=["delays", "trials", "timing", "levels"])
    return [benchmark, levels, quiet, hankel, timing, large_timing, *searches]

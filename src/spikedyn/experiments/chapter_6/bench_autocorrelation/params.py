from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from spikedyn.experiments.chapter_6.delay_params import WeightBits
from spikedyn.kit import (
    Count,
    NonEmpty,
    NonNegative,
    Parameters,
    Positive,
    Search,
    Share,
    Step,
    Trials,
    grid,
    step_reading,
)


class DelayValues(Parameters):
    order: Annotated[Count, Field(le=60)]
    tau_recurrent: Positive
    diagonal_share: Share
    reg_recurrent: Positive
    reg_readout: Positive
    realizer: Literal["hankel", "balanced", "identity"]


class EchoValues(Parameters):
    gain: NonNegative
    radius: Positive
    tau_recurrent: Positive
    tau_readout: Positive
    reg_readout: Positive
    bias: bool


class Methods(Parameters):
    sigmoid_dn: DelayValues
    spiking_dn: DelayValues
    esn: EchoValues
    lsm: EchoValues | None = None


class Scan(Parameters):
    radii: Annotated[list[Positive], NonEmpty, Field(max_length=1000)]
    trials: Trials
    with_published: bool = True


class Params(Parameters):
    hyperparameters: Literal["published", "searched"]
    n_neurons: Annotated[Count, Field(le=10_000)]
    theta: Positive
    cutoff: Positive
    second_cutoff: Positive
    rms: Positive
    discard: NonNegative
    training: Positive
    testing: Positive
    error_tau: Positive
    dt: Positive
    trials: Trials
    published: Methods
    search: Search
    esn_weight_bits: WeightBits = 16
    diagonal_radii: bool = True
    scan: Scan = Scan(radii=[5], trials=1)
    other_seeds: Annotated[Count, Field(le=100)] = 1
    lsm_trials: Trials | None = None

    @property
    def methods(self) -> list[str]:
        return [method for method, values in self.published if values is not None]

    @model_validator(mode="after")
    def _possible(self) -> Self:
        for key in ("theta", "training", "testing"):
            self.require_span(key, self.dt)
        for key in ("training", "testing"):
            self.require(getattr(self, key) > self.theta, key, f"must exceed {self.theta:g} s")
        longest = max("discard", "training", "testing", key=lambda key: getattr(self, key))
        self.require_span(longest, self.dt)
        steps = (self.discard + max(self.training, self.testing)) / self.dt
        self.require_memory(longest, 3 * steps * self.n_neurons)
        for key in ("cutoff", "second_cutoff"):
            self.require_band(key, self.dt, self.discard + min(self.training, self.testing))
        self.search.require_fit(self.published)
        return self


def steps(p: Params) -> list[Step]:
    extras = ["scan", "other_seeds", "lsm_trials"]
    benchmark = Step(
        "benchmark",
        tables=["trials"],
        trials=p.trials,
        shard_size=13,
        alone=True,  # its trials are timed
        **step_reading(p.hyperparameters, ignores=["second_cutoff", "scan", "other_seeds"]),
    )
    reseeded = Step(
        "reseeded",
        tables=["reseeded"],
        conditions=grid(offset=range(1, p.other_seeds + 1)),
        trials=p.trials,
        shard_size=100,
        **step_reading(p.hyperparameters, ignores=["second_cutoff", "scan", "lsm_trials"]),
    )
    other_encoders = Step(
        "other_encoders",
        tables=["other_encoders"],
        trials=p.trials,
        **step_reading(p.hyperparameters, ignores=["second_cutoff", *extras]),
    )
    scan = Step(
        "scan",
        tables=["scan"],
        trials=p.scan.trials,
        shard_size=13,
        ignores=[
            *("hyperparameters", "second_cutoff", "trials"),
            *("search", "other_seeds", "lsm_trials"),
        ],
    )
    searches = [
        condition
        for condition in grid(
            cutoff=[*dict.fromkeys([p.cutoff, p.second_cutoff])], method=p.methods
        )
        if condition["method"] != "lsm" or condition["cutoff"] == p.cutoff
    ]
    tuning = p.search.steps(searches, ignores=["trials", *extras])
    return [benchmark, reseeded, other_encoders, scan, *tuning]

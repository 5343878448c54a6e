from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from spikedyn.kit import (
    Count,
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

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require(self.theta >= self.dt, "theta", f"must be at least dt, {self.dt:g} s")
        for key in ("training", "testing"):
            self.require(getattr(self, key) > self.theta, key, f"must exceed {self.theta:g} s")
        for key in ("cutoff", "second_cutoff"):
            self.require_band(key, self.dt, self.discard + min(self.training, self.testing))
        self.search.require_fit(self.published)
        return self


def steps(p: Params) -> list[Step]:
    methods = list(Methods.model_fields)
    cutoffs = list(dict.fromkeys([p.cutoff, p.second_cutoff]))
    benchmark = Step(
        "benchmark",
        tables=["trials"],
        trials=p.trials,
        shard_size=9,
        alone=True,  # its trials are timed
        **step_reading(p.hyperparameters, ignores=["second_cutoff"]),
    )
    return [benchmark, *p.search.steps(grid(cutoff=cutoffs, method=methods), ignores=["trials"])]

from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.kit import (
    Count,
    NonEmpty,
    NonNegative,
    Parameters,
    Positive,
    Share,
    Step,
    Trials,
    grid,
)


class Values(Parameters):
    radius: Positive
    tau_readout: Positive
    tau_recurrent: Positive
    reg_readout: Positive


class EchoValues(Values):
    gain: NonNegative


class DelayValues(Values):
    reg_recurrent: Positive
    order: Annotated[Count, Field(le=60)]


class Params(Parameters):
    n_neurons: Annotated[Count, Field(le=10_000)]
    in_degrees: Annotated[list[Count], NonEmpty]
    connectivity: Annotated[Share, Field(gt=0)]
    other_gains: list[NonNegative]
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
    esn: EchoValues
    dn: DelayValues

    @property
    def proportional_degree(self) -> int:
        return max(round(self.connectivity * self.n_neurons), 1)

    @model_validator(mode="after")
    def _possible(self) -> Self:
        parts = {key: getattr(self, key) for key in ("discard", "training", "testing")}
        for key in ("theta", *parts):
            self.require_span(key, self.dt)
        duration, longest = sum(parts.values()), max(self.delays)
        floats = 3 * duration / self.dt * (self.n_neurons + len(self.delays))
        self.require_memory(max(parts, key=lambda key: parts[key]), floats)
        self.require(self.discard >= longest, "discard", f"must cover a delay of {longest:g} s")
        self.require_band("cutoff", self.dt, duration)
        least = max(self.dn.order, *self.in_degrees)
        reason = f"must be at least dn.order and all in_degrees, {least}"
        self.require(self.n_neurons >= least, "n_neurons", reason)
        return self


def steps(p: Params) -> list[Step]:
    # The DN's in-degree and gain are 0 only so that every row has those columns.
    conditions = [
        {"method": "dn", "in_degree": 0, "gain": 0.0},
        *grid(method=["proportional"], in_degree=[p.proportional_degree], gain=[p.esn.gain]),
        *grid(
            method=["constant"],
            in_degree=sorted(set(p.in_degrees)),
            gain=sorted({p.esn.gain, *p.other_gains}),
        ),
    ]
    return [Step("sweep", tables=["trials"], conditions=conditions, trials=p.trials, shard_size=50)]

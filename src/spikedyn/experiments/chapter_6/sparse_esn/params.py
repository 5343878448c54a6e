from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.experiments.chapter_6.delay_params import DelayTask, NefValues, RandomValues
from spikedyn.kit import Count, NonEmpty, NonNegative, Share, Step, grid


class Params(DelayTask):
    in_degrees: Annotated[list[Count], NonEmpty]
    connectivity: Annotated[Share, Field(gt=0)]
    other_gains: list[NonNegative]
    esn: RandomValues
    dn: NefValues

    @property
    def proportional_degree(self) -> int:
        return max(round(self.connectivity * self.n_neurons), 1)

    @model_validator(mode="after")
    def _possible(self) -> Self:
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

from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.kit import Count, NonNegative, Parameters, Positive, Step, Trials, grid


class Params(Parameters):
    shortest: Positive
    longest: Positive
    delays: Annotated[Count, Field(le=1000)]
    n_neurons: Annotated[Count, Field(le=5000)]  # a dozen n × n matrices must fit in memory
    tau: Positive
    gain: NonNegative
    learning_rate: Positive
    reg: Positive
    order: Annotated[Count, Field(le=1000)]
    cutoff: Positive
    rms: Positive
    train: Positive
    test: Positive
    dt: Positive
    trials: Trials
    baseline_trials: Trials = 1

    @model_validator(mode="after")
    def _possible(self) -> Self:
        for key in ("shortest", "train", "test"):
            self.require_span(key, self.dt)
        self.require(self.longest > self.shortest, "longest", f"must exceed {self.shortest:g}")
        self.require(self.train > self.longest, "train", f"must exceed longest, {self.longest:g}")
        part = "train" if self.train > self.test else "test"
        self.require_memory(
            part, 3 * (self.train + self.test) / self.dt * (self.n_neurons + self.delays)
        )
        self.require_band("cutoff", self.dt, self.train + self.test)
        return self


def steps(p: Params) -> list[Step]:
    methods = grid(method=["classic_force", "full_force", "no_force", "nef"])
    sweep = Step(
        "sweep",
        tables=["trials"],
        conditions=methods,
        trials=p.trials,
        shard_size=5,
        ignores=["baseline_trials"],
    )
    baselines = Step(
        "baselines",
        function="sweep",
        prefix="baseline_",
        tables=["trials"],
        conditions=grid(method=["nef_tanh", "no_recurrence"]),
        trials=p.baseline_trials,
        ignores=["trials"],
    )
    lowpass = Step(
        "lowpass",
        function="sweep",
        prefix="lowpass_",
        tables=["trials"],
        conditions=grid(method=["lowpass"]),
        trials=p.trials,
        ignores=["baseline_trials"],
    )
    return [sweep, baselines, lowpass]

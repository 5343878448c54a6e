from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from spikedyn.kit import (
    Count,
    Impossible,
    Neurons,
    NonEmpty,
    NonNegative,
    Parameters,
    Positive,
    Share,
    Step,
    Trials,
    Whole,
    grid,
)

KERNELS = ("linear", "quadratic", "cubic", "Gaussian")
SHORT_DELAY, LONG_DELAY = 0.01, 0.15  # where the claims on Figure 2 are measured


class LiquidParams(Parameters):
    """The keywords of `spikedyn.networks.liquid.Liquid`."""

    n_neurons: Annotated[Neurons, Field(le=2000)]
    excitatory_share: Share
    connectivity: Share
    weight: Positive
    inhibition: NonNegative
    threshold: Positive
    tau_rc: Positive
    tau_ref: NonNegative
    drive_trains: Whole
    input_gain: NonNegative
    wiring: Literal["independent", "fixed"] = "fixed"


class Recall(Parameters):
    """Random walks to inject, and the delays at which to read them out."""

    correlation_time: Positive
    delays: Annotated[list[NonNegative], NonEmpty]


class Streams(Recall):
    signals: Count
    example_delay: NonNegative

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require(self.example_delay in self.delays, "example_delay", "must be among the delays")
        return self


class Diffusion(Recall):
    signals: Count
    largest: Count


class Shifts(Recall):
    longest: Positive


class Kernels(Recall):
    samples: Annotated[Count, Field(ge=2)]
    penalty: Annotated[Positive, Field(le=1e6)]  # a larger one takes too long to fit
    epsilon: NonNegative
    trials: Trials


class DelayNetworks(Parameters):
    theta: Positive
    order: Annotated[Count, Field(le=100)]
    synapse: Positive
    trials: Trials | None = None


class Params(Parameters):
    liquid: LiquidParams
    drive_rates: Annotated[list[NonNegative], NonEmpty]
    dt: Positive
    settle: Positive
    train_steps: Annotated[Count, Field(ge=10)]
    test_steps: Annotated[Count, Field(ge=10)]
    readout_tau: Positive
    trials: Trials
    streams: Streams
    diffusion: Diffusion
    shifts: Shifts
    kernels: Kernels
    delay_networks: DelayNetworks
    survey_trials: Trials = 100
    other_samples: Annotated[Count, Field(ge=2)] = 10_000

    @model_validator(mode="after")
    def _possible(self) -> Self:
        tasks = (self.streams, self.diffusion, self.shifts, self.kernels)
        longest = max(self.shifts.longest, *(max(task.delays) for task in tasks))
        self.require(self.settle >= longest, "settle", f"must cover the longest delay, {longest:g}")
        whole = all(abs(d / self.dt - round(d / self.dt)) < 1e-6 for t in tasks for d in t.delays)
        self.require(whole, "dt", "must divide every delay")
        least = max(self.diffusion.largest, self.diffusion.signals, self.streams.signals)
        self.require(
            self.liquid.n_neurons >= least, "liquid", f"needs n_neurons of {least} or more"
        )
        self.require(
            self.train_steps >= self.kernels.samples,
            "train_steps",
            f"must be at least kernels.samples, {self.kernels.samples}",
        )
        self.require(
            len(set(self.drive_rates)) == len(self.drive_rates), "drive_rates", "must all differ"
        )
        self._require_room()
        return self

    def _require_room(self) -> None:
        self.require_span("settle", self.dt)
        lengths = {key: getattr(self, key) for key in ("train_steps", "test_steps")}
        lengths["settle"] = 2 * self.settle / self.dt
        targets = max(task.signals * len(task.delays) for task in (self.streams, self.diffusion))
        floats = 5 * sum(lengths.values()) * (self.liquid.n_neurons + targets)
        self.require_memory(max(lengths, key=lambda key: lengths[key]), floats)
        self.require_memory("shifts", 4 * self.test_steps * self.shifts.longest / self.dt)
        if max(self.drive_rates) * self.liquid.drive_trains * self.dt > 1e6:
            reason = "times liquid.drive_trains is over a million spikes a step"
            raise Impossible("drive_rates", f"{reason}, got {self.drive_rates}")


def steps(p: Params) -> list[Step]:
    slow = p.kernels.samples > 10_000
    not_linear = ["kernels", "other_samples", "delay_networks"]
    not_kernels = ["trials", "survey_trials", "readout_tau", "streams", "diffusion", "shifts"]
    stated_drive = p.drive_rates[:1]
    return [
        Step(
            "readouts",
            tables=["recall", "firing", "examples", "weights", "shifts"],
            conditions=grid(drive_rate=p.drive_rates),
            trials=p.trials,
            backend="numpy",
            ignores=[*not_linear, "survey_trials"],
        ),
        Step(
            "survey",
            tables=["recall", "weights"],
            prefix="survey_",
            conditions=grid(drive_rate=stated_drive),
            trials=p.survey_trials,
            backend="numpy",
            ignores=[*not_linear, "trials", "readout_tau", "shifts"],
        ),
        Step(
            "rewired",
            tables=["recall", "weights", "shifts"],
            prefix="rewired_",
            conditions=grid(drive_rate=stated_drive, wiring=["none", "fixed"]),
            trials=p.trials,
            backend="numpy",
            ignores=[*not_linear, "survey_trials", "readout_tau"],
        ),
        Step(
            "kernels",
            tables=["kernels"],
            conditions=grid(drive_rate=p.drive_rates, delay=p.kernels.delays),
            trials=p.kernels.trials,
            backend="numpy",
            shard_size=1 if slow else 0,
            minutes=240 if slow else 30,
            ignores=[*not_kernels, "delay_networks", "other_samples"],
        ),
        Step(
            "other_samples",
            tables=["other_samples"],
            conditions=grid(drive_rate=p.drive_rates),
            trials=p.kernels.trials,
            backend="numpy",
            minutes=240 if p.other_samples > 10_000 else 30,
            needs=["kernels"],
            ignores=[*not_kernels, "delay_networks"],
        ),
        Step(
            "delay_networks",
            tables=["recall", "firing"],
            prefix="dn_",
            trials=min(p.trials, p.delay_networks.trials or p.trials),
            ignores=[
                *("drive_rates", "diffusion", "shifts", "kernels"),
                *("survey_trials", "other_samples"),
            ],
        ),
    ]

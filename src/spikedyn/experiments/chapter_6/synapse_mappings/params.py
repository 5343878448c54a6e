from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.kit import Count, Neurons, NonEmpty, NonNegative, Parameters, Positive, Step, Trials

Order = Annotated[Count, Field(le=30)]


class Delay(Parameters):
    """What the two spiking simulations have in common."""

    theta: Positive
    order: Order
    neurons: Neurons
    tau: Positive
    cutoff: Positive
    rms: Positive
    probe_tau: Positive
    trials: Trials

    def require_signal(self, dt: float, duration: float) -> None:
        self.require(self.neurons >= self.order, "neurons", "must be at least the order")
        self.require(dt <= self.theta < duration, "theta", f"must lie in [{dt:g}, {duration:g}) s")
        self.require_band("cutoff", dt, duration)
        self.require_memory("neurons", 3 * (self.neurons / self.order) ** 2)


class TimeSteps(Delay):
    dts: Annotated[list[Positive], NonEmpty]
    duration: Positive
    extra_steps: Annotated[Count, Field(le=10**7)]

    def length(self, dt: float) -> int:
        """The number of steps in a run."""
        return round(self.duration / dt) + self.extra_steps

    @model_validator(mode="after")
    def _possible(self) -> Self:
        for dt in self.dts:
            self.require_signal(dt, self.length(dt) * dt)
            self.require_span("duration", min(dt, self.duration))
            self.require_memory("duration", 2 * self.order * self.length(dt))
        return self


class Synapses(Delay):
    louder_rms: Positive | None = None
    axonal_delay: Positive
    second_tau: Positive
    delayed_radius: Positive
    duration: Positive
    dt: Positive

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require_signal(self.dt, self.duration)
        self.require_span("duration", self.dt)
        self.require_span("axonal_delay", self.dt)
        lag = self.axonal_delay / self.dt
        self.require(abs(lag - round(lag)) < 1e-6, "axonal_delay", "must be a multiple of dt")
        longest = max(self.theta, 30 * self.axonal_delay)
        self.require(longest <= 600 * self.tau, "tau", f"must be at least {longest / 600:g} s")
        return self


class Responses(Parameters):
    orders: Annotated[list[Order], NonEmpty]
    highest: tuple[Positive, Positive]
    lowest: NonNegative = 0
    points: Annotated[Count, Field(le=1_000_000)]

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require(self.lowest < self.highest[0], "lowest", f"must be below {self.highest[0]:g}")
        return self


class Params(Parameters):
    time_steps: TimeSteps
    synapses: Synapses
    responses: Responses


def steps(p: Params) -> list[Step]:
    return [
        Step(
            "time_steps",
            tables=["time_steps"],
            trials=p.time_steps.trials,
            ignores=["synapses", "responses"],
        ),
        Step(
            "synapses",
            tables=["synapses", "traces", *(["louder"] if p.synapses.louder_rms else [])],
            trials=p.synapses.trials,
            ignores=["time_steps", "responses"],
        ),
        Step(
            "responses",
            tables=["order_errors", "synapse_errors"],
            backend="numpy",
            ignores=["time_steps", "synapses.trials", "synapses.neurons", "synapses.duration"],
        ),
    ]

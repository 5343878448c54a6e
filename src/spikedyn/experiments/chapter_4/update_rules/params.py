from math import pi
from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.kit import Count, Neurons, NonEmpty, Parameters, Positive, Rate, Real, Step, Trials


class Noise(Parameters):
    cutoff: Positive
    duration: Positive


class Voja(Parameters):
    neurons: Neurons
    intercepts: Annotated[list[Annotated[Real, Field(gt=-1, lt=1)]], NonEmpty]
    learning_rate: Positive
    presentation: Positive
    rounds: Count


class Pes(Noise):
    firing_rate: Rate
    tau: Positive
    learning_rate: Positive
    frequencies: Annotated[list[Positive], NonEmpty]
    impulse_every: Positive
    impulses: Count

    @model_validator(mode="after")
    def _rings(self) -> Self:
        least = max(1 / (4 * pi * self.tau), 1 / self.impulse_every)
        self.require(
            min(self.frequencies) > least,
            "frequencies",
            f"must exceed {least:g} Hz, to oscillate between impulses",
        )
        return self


class Params(Parameters):
    peak: Noise
    circle: Voja
    sphere: Voja
    pes: Pes
    dt: Positive
    trials: Trials

    @model_validator(mode="after")
    def _possible(self) -> Self:
        for name, noise in {"peak": self.peak, "pes": self.pes}.items():
            self.require(
                1 / noise.duration <= noise.cutoff <= 0.5 / self.dt,
                name,
                "needs a cutoff between 1 / duration and 0.5 / dt",
            )
        for name, voja in {"circle": self.circle, "sphere": self.sphere}.items():
            self.require(voja.presentation >= self.dt, name, "needs a presentation of at least dt")
        self.require(
            max(self.pes.frequencies) < 0.5 / self.dt, "pes", "needs frequencies below 0.5 / dt"
        )
        return self


def steps(p: Params) -> list[Step]:
    summaries = ["peak", "voja", "pes", "oscillators"]
    drawn = ["peak_trace", "circle", "sphere", "pes_trace", "ringing", "passbands", "poles"]
    return [Step("rules", tables=summaries + drawn, trials=p.trials)]

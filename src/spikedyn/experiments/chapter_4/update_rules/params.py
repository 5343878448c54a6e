from collections.abc import Iterator
from contextlib import contextmanager
from math import pi
from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.kit import (
    Count,
    Impossible,
    Neurons,
    NonEmpty,
    Parameters,
    Positive,
    Rate,
    Real,
    Step,
    Trials,
)
from spikedyn.kit.parameters import MOST_STEPS

_TOO_LONG = f"must not take more than {MOST_STEPS:.0e} steps of dt"
_FREQUENCIES = ("frequencies", "undrawn_frequencies")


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
    undrawn_frequencies: list[Positive] = Field(default_factory=list)
    impulse_every: Positive
    impulses: Count

    @model_validator(mode="after")
    def _rings(self) -> Self:
        least = max(1 / (4 * pi * self.tau), 1 / self.impulse_every)
        reason = f"must exceed {least:g} Hz, to oscillate between impulses"
        for key in _FREQUENCIES:
            self.require(all(f > least for f in getattr(self, key)), key, reason)
        return self


@contextmanager
def _inside(block: str) -> Iterator[None]:
    """Give a refused key the name of its block."""
    try:
        yield
    except Impossible as error:
        raise Impossible(f"{block}.{error.key}", str(error)) from None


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
            with _inside(name):
                noise.require_span("duration", self.dt)
                noise.require_band("cutoff", self.dt, noise.duration)
        for name, voja, inputs in [("circle", self.circle, 4), ("sphere", self.sphere, 6)]:
            with _inside(name):
                voja.require_span("presentation", self.dt)
                steps = voja.rounds * inputs * voja.presentation / self.dt
                voja.require(steps <= MOST_STEPS, "rounds", _TOO_LONG)
                voja.require_memory("neurons", 12 * voja.neurons * voja.rounds)
        with _inside("pes"):
            pes, nyquist = self.pes, 0.5 / self.dt
            pes.require_span("impulse_every", self.dt)
            steps = pes.impulses * pes.impulse_every / self.dt
            pes.require(steps <= MOST_STEPS, "impulses", _TOO_LONG)
            for key in _FREQUENCIES:
                below = all(f < nyquist for f in getattr(pes, key))
                pes.require(below, key, f"must be below {nyquist:g} Hz")
        return self


def steps(p: Params) -> list[Step]:
    summaries = ["peak", "voja", "pes", "oscillators"]
    drawn = ["peak_trace", "circle", "sphere", "pes_trace", "ringing", "passbands", "poles"]
    return [Step("rules", tables=summaries + drawn, trials=p.trials)]

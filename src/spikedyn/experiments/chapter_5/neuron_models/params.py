import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Annotated, Self

from pydantic import Field, model_validator

from spikedyn.kit import (
    Condition,
    Count,
    Impossible,
    Intercepts,
    Neurons,
    NonEmpty,
    Parameters,
    Positive,
    Rates,
    Real,
    Step,
    Trials,
    grid,
)
from spikedyn.kit.parameters import MOST_STEPS


class NeuronModel(Parameters):
    """A curve of Figures 5.4 and 5.5: a neuron type, and its label in the legend.

    The type is the class that `type` names as ``module:Class``, called with `arguments`. A spike
    generator such as `nengo.PoissonSpiking` also needs the rate model that `base` names.
    """

    label: str
    type: str
    base: str = ""
    arguments: dict[str, Real] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _named(self) -> Self:
        for key in ("type", "base") if self.base else ("type",):
            named = re.fullmatch(r"\w+(\.\w+)*:\w+", getattr(self, key))
            self.require(bool(named), key, 'must be written as module:Class, such as "nengo:LIF"')
        return self


MODELS = {
    "poisson": NeuronModel(label="Poisson", type="nengo:PoissonSpiking", base="nengo:LIFRate"),
    "non_leaky": NeuronModel(label="Non-leaky", type="nengo:SpikingRectifiedLinear"),
    "adaptive": NeuronModel(label="Adaptive LIF", type="nengo:AdaptiveLIF"),
    "regular": NeuronModel(label="Regular LIF", type="nengo:LIF"),
}
"""The thesis's four. To add a neuron type, list it under ``sines.added_models`` in the config."""


class Sines(Parameters):
    frequencies: Annotated[list[Positive], NonEmpty]
    neurons_per_hertz: Positive
    counts: Annotated[list[Neurons], NonEmpty]
    counts_frequency: Positive
    intercepts: Intercepts
    max_rates: Rates
    steps: Annotated[Count, Field(le=MOST_STEPS)]
    tau_periods: Positive
    added_models: dict[str, NeuronModel] = Field(default_factory=dict)
    trials: Trials

    @property
    def models(self) -> dict[str, NeuronModel]:
        """The thesis's neuron types and the added ones, by name."""
        return MODELS | self.added_models

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.require(
            all(1 <= self.neurons_per_hertz * f <= 1_000_000 for f in self.frequencies),
            "frequencies",
            "must each give from 1 to 1,000,000 neurons",
        )
        if taken := MODELS.keys() & self.added_models.keys():
            reason = "is one of the thesis's neuron types; give yours another name"
            raise Impossible(f"added_models.{min(taken)}", reason)
        return self


class Adaptation(Parameters):
    neurons: Neurons
    tau: Positive
    tau_adapt: Positive
    increment: Positive
    inputs: Annotated[list[Real], NonEmpty]
    hold: Positive
    dt: Positive
    trials: Trials

    @model_validator(mode="after")
    def _possible(self) -> Self:
        for key in ("hold", "tau_adapt"):
            self.require_span(key, self.dt)
        self.require_memory("inputs", 8 * len(self.inputs) * self.hold / self.dt)
        self.require(any(self.inputs), "inputs", "must not all be zero")
        return self


class Params(Parameters):
    sines: Sines
    adaptation: Adaptation


def _conditions(p: Sines, models: Iterable[str]) -> list[Condition]:
    """Figure 5.4's sweep of the frequency, then Figure 5.5's sweep of the neuron count."""
    by_frequency = [
        {**condition, "neurons": round(p.neurons_per_hertz * condition["frequency"])}
        for condition in grid(sweep=["frequency"], model=[*models], frequency=p.frequencies)
    ]
    by_count = grid(
        sweep=["neurons"], model=[*models], frequency=[p.counts_frequency], neurons=p.counts
    )
    return [*by_frequency, *by_count]


def steps(p: Params) -> list[Step]:
    sines = Step(
        "sines",
        tables=["sines"],
        conditions=_conditions(p.sines, MODELS),
        trials=p.sines.trials,
        shard_size=440,
        ignores=["adaptation", "sines.added_models"],
    )
    adaptation = Step(
        "adaptation",
        tables=["integrators", "integrator_traces"],
        trials=p.adaptation.trials,
        ignores=["sines"],
    )
    if not p.sines.added_models:
        return [sines, adaptation]
    # Added types have a step of their own, so the thesis's four keep their results and verdicts.
    classes = [path for m in p.sines.added_models.values() for path in (m.type, m.base) if path]
    added = replace(
        sines,
        name="added",
        function="sines",
        prefix="added_",
        conditions=_conditions(p.sines, p.sines.added_models),
        ignores=["adaptation"],
        modules=[path.partition(":")[0] for path in classes],
    )
    return [sines, added, adaptation]

"""The parameters and steps that the experiments on neuromorphic hardware share."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from spikedyn.hardware import capacity
from spikedyn.kit import Impossible, Neurons, NonNegative, Parameters, Positive, Real, Step

# The block of parameters that each backend reads.
_PLATFORMS = {
    "cpu": "cpu",
    "loihi": "loihi",
    "loihi_emulator": "loihi",
    "braindrop": "braindrop",
    "braindrop_model": "braindrop",
}

# Nengo's LIF neuron is refractory for 2 ms.
Rate = Annotated[Positive, Field(lt=500)]
Intercept = Annotated[Real, Field(lt=1)]


class Pools(Parameters):
    """What a model's pools of neurons are like on one platform."""

    neurons: Neurons
    neuron_type: Literal["LIF", "SpikingRectifiedLinear"]
    tau: Positive
    max_rates: tuple[Rate, Rate]
    intercepts: tuple[Intercept, Intercept]

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        for key in ("max_rates", "intercepts"):
            low, high = getattr(self, key)
            self.require(low <= high, key, "must be a range, lowest first")
        return self


class LoihiPools(Pools):
    """`prepare_inputs` is as for `spikedyn.hardware.backends.run`."""

    prepare_inputs: bool


class Synapses(Parameters):
    """The model of Braindrop; see `spikedyn.hardware.backends.Mismatch`."""

    spread: Annotated[NonNegative, Field(le=2)]
    tau2: Positive
    epsilon: Annotated[Positive, Field(le=0.01)]
    compensate: bool


def require_fit(loihi: LoihiPools, braindrop: Pools, pools: int) -> None:
    """Refuse fully connected pools that are too large for either chip; for a model validator."""
    # An input arrives on two axons, one for each sign.
    if reason := capacity.core_overflow(loihi.neurons, pools * loihi.neurons + 2):
        raise Impossible("loihi.neurons", f"{reason}; use fewer, got {loihi.neurons}")
    if pools * braindrop.neurons > capacity.BRAINDROP_NEURONS:
        most = capacity.BRAINDROP_NEURONS // pools
        reason = f"must be at most {most} to fit on Braindrop, got {braindrop.neurons}"
        raise Impossible("braindrop.neurons", reason)


def platform(backend: str) -> str:
    """``cpu``, ``loihi`` or ``braindrop``: the block of parameters for a backend."""
    return _PLATFORMS.get(backend, "cpu")


def backend_step(name: str, **options: Any) -> Step:
    """The step that runs on one backend, and is rerun for no other's parameters.

    Its tables' names start with `name`. The planner leaves it out if it needs an absent board.
    """
    others = sorted(set(_PLATFORMS.values()) - {_PLATFORMS[name]})
    return Step(
        name,
        prefix=f"{name}_",
        backend="engine" if name == "cpu" else name,
        ignores=others if name == "braindrop_model" else [*others, "mismatch"],
        **options,
    )

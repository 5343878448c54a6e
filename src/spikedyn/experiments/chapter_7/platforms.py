"""The parameters and steps that the experiments on neuromorphic hardware share."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from spikedyn.hardware import capacity
from spikedyn.kit import (
    Impossible,
    Neurons,
    NonNegative,
    Parameters,
    Positive,
    Rate,
    Real,
    Step,
    Trials,
)

_PLATFORMS = ("cpu", "loihi", "braindrop")
_Intercept = Annotated[Real, Field(le=1)]


class Pools(Parameters):
    """What a model's pools of neurons are like on one platform."""

    neurons: Neurons
    neuron_type: Literal["LIF", "SpikingRectifiedLinear"]
    tau: Positive
    max_rates: tuple[Rate, Rate]
    intercepts: tuple[_Intercept, _Intercept]
    reg: Positive = 0.1

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        for key in ("max_rates", "intercepts"):  # the two ends may be equal
            low, high = getattr(self, key)
            self.require(low <= high, key, "must be a range, lowest first")
        self.require(self.intercepts[0] < 1, "intercepts", "must start below 1")
        return self


class CpuPools(Pools):
    """With `zero_voltages`, the neurons start at a voltage of 0, and not at random voltages."""

    zero_voltages: bool = False


class LoihiPools(Pools):
    """`prepare_inputs` is as for `spikedyn.hardware.backends.run`."""

    prepare_inputs: bool


class Synapses(Parameters):
    """The model of Braindrop; see `spikedyn.hardware.backends.Mismatch`."""

    spread: Annotated[NonNegative, Field(le=2)]
    tau2: Positive
    epsilon: Annotated[Positive, Field(le=0.01)]
    compensate: bool


class OnChips(Parameters):
    """A system with the time scale `theta`, driven by noise on each chip and its stand-in."""

    theta: Positive
    cutoff: Positive
    duration: Positive
    dt: Positive
    probe_tau: Positive
    trials: Trials
    loihi: LoihiPools
    braindrop: Pools
    mismatch: Synapses
    loihi_python: str = ""
    braindrop_python: str = ""

    def require_fit(self, pools: int) -> None:
        """Refuse a run that is too long, and pools that are too large for either chip."""
        self.require_span("duration", self.dt)
        self.require_band("cutoff", self.dt, self.duration)
        # The emulator keeps a Python object for each step of each input and probe.
        self.require_memory("duration", 200 * pools * self.duration / self.dt)
        # An input arrives on two axons, one for each sign.
        neurons = self.loihi.neurons
        if reason := capacity.core_overflow(neurons, pools * neurons + 2):
            raise Impossible("loihi.neurons", f"{reason}; use fewer, got {neurons}")
        if self.braindrop.neurons > (most := capacity.BRAINDROP_NEURONS // pools):
            reason = f"must be at most {most} to fit on Braindrop, got {self.braindrop.neurons}"
            raise Impossible("braindrop.neurons", reason)


def platform(backend: str) -> str:
    """``cpu``, ``loihi`` or ``braindrop``: the block of parameters for a backend."""
    return next((name for name in _PLATFORMS if backend.startswith(name)), "cpu")


def backend_step(name: str, **options: Any) -> Step:
    """The step that runs on one backend. Changing another backend's parameters does not rerun it.

    The names of its tables start with `name`. The planner leaves it out if its board is absent.
    """
    ignores = [other for other in _PLATFORMS if other != platform(name)]
    ignores += ["loihi_python", "braindrop_python"]
    return Step(
        name,
        tables=["errors", "traces"],
        prefix=f"{name}_",
        backend="engine" if name == "cpu" else name,
        ignores=ignores if name == "braindrop_model" else [*ignores, "mismatch"],
        **options,
    )

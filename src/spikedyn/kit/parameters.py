"""The types in which an experiment declares its parameters."""

from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

MOST_STEPS = 10**8
"""The most time steps in one trial."""
MOST_BYTES = 32 * 2**30
"""The most memory for one trial's arrays."""


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("should be a number")
    return value


def _whole(value: Any) -> Any:
    """Accept the text "1e3" as a whole number, which pydantic by itself does not."""
    try:
        return float(value) if isinstance(value, str) and "e" in value.lower() else value
    except ValueError:
        return value


Real = Annotated[float, BeforeValidator(_not_boolean)]
Positive = Annotated[Real, Field(gt=0)]
NonNegative = Annotated[Real, Field(ge=0)]
Share = Annotated[Real, Field(ge=0, le=1)]
Whole = Annotated[int, BeforeValidator(_not_boolean), BeforeValidator(_whole), Field(ge=0)]
Count = Annotated[Whole, Field(ge=1)]
Trials = Annotated[Count, Field(le=10_000)]
Neurons = Annotated[Count, Field(le=1_000_000)]
NonEmpty = Field(min_length=1)


def _ordered(bounds: tuple[float, float]) -> tuple[float, float]:
    if bounds[0] >= bounds[1]:
        raise ValueError("should be [low, high], with low below high")
    return bounds


# A 2 ms refractory period allows 500 Hz. Below 2 Hz, the current rounds to the threshold.
Rate = Annotated[Real, Field(ge=2, lt=500)]
Rates = Annotated[tuple[Rate, Rate], AfterValidator(_ordered)]
_Intercept = Annotated[Real, Field(ge=-1, le=1)]
Intercepts = Annotated[tuple[_Intercept, _Intercept], AfterValidator(_ordered)]


class Impossible(ValueError):
    """A value that has the right type, but conflicts with the other parameters."""

    def __init__(self, key: str, reason: str) -> None:
        super().__init__(reason)
        self.key = key


class Parameters(BaseModel):
    """A validated block of the configuration. Its values come from the config files."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    def require(self, holds: bool, key: str, reason: str) -> None:
        """Refuse the value of `key` unless `holds`. Call this in a pydantic model validator."""
        if not holds:
            raise Impossible(key, f"{reason}, got {getattr(self, key)!r}")

    def require_band(self, key: str, dt: float, period: float) -> None:
        """Refuse a cutoff frequency that noise of this period and time step cannot have."""
        cutoff = getattr(self, key)
        self.require(cutoff <= 0.5 / dt, key, f"must not exceed Nyquist's {0.5 / dt:g} Hz")
        self.require(
            cutoff >= 1 / period, key, f"must be at least {1 / period:g} Hz in {period:g} s"
        )

    def require_span(self, key: str, dt: float) -> None:
        """Refuse a length of time that is under one step, or over `MOST_STEPS`."""
        steps = getattr(self, key) / dt
        self.require(steps >= 1, key, f"must be at least dt, {dt:g}")
        reason = f"is {steps:.3g} steps of dt = {dt:g}, and the limit is {MOST_STEPS:.0e}"
        self.require(steps <= MOST_STEPS, key, reason)

    def require_memory(self, key: str, floats: float) -> None:
        """Refuse the value of `key` if a trial's `floats` need more than `MOST_BYTES`."""
        size, limit = 8 * floats / 2**30, MOST_BYTES / 2**30
        self.require(size <= limit, key, f"needs {size:.3g} GiB, and the limit is {limit:g}")

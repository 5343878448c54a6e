"""The types in which an experiment declares its parameters."""

from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("should be a number")
    return value


def _whole(value: Any) -> Any:
    """YAML leaves 1e3 as text."""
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
    """A value that is well typed, but cannot go with the others."""

    def __init__(self, key: str, reason: str) -> None:
        super().__init__(reason)
        self.key = key


class Parameters(BaseModel):
    """A validated block of the configuration. Its values live in config/, not in defaults."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    def require(self, holds: bool, key: str, reason: str) -> None:
        """Refuse the value of `key` unless `holds`; for use in a pydantic model validator."""
        if not holds:
            raise Impossible(key, f"{reason}, got {getattr(self, key)!r}")

    def require_band(self, key: str, dt: float, period: float) -> None:
        """Refuse a cutoff frequency that noise of this period and time step cannot have."""
        cutoff = getattr(self, key)
        self.require(cutoff <= 0.5 / dt, key, f"must not exceed Nyquist's {0.5 / dt:g} Hz")
        self.require(
            cutoff >= 1 / period, key, f"must be at least {1 / period:g} Hz in {period:g} s"
        )

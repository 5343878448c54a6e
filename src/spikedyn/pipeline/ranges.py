"""Parameter types for the ranges from which LIF tuning curves are drawn."""

from typing import Annotated

from pydantic import AfterValidator, Field

from spikedyn.pipeline.spec import Real


def _ordered(bounds: tuple[float, float]) -> tuple[float, float]:
    if bounds[0] >= bounds[1]:
        raise ValueError("should be [low, high], with low below high")
    return bounds


# A 2 ms refractory period allows 500 Hz. Below 2 Hz, the current rounds to the threshold.
Rate = Annotated[Real, Field(ge=2, lt=500)]
Rates = Annotated[tuple[Rate, Rate], AfterValidator(_ordered)]
_Intercept = Annotated[Real, Field(ge=-1, le=1)]
Intercepts = Annotated[tuple[_Intercept, _Intercept], AfterValidator(_ordered)]

"""Negative controls for Figure 6.9."""

from typing import Any

from spikedyn.kit import control


@control(steps=["step_response"], swaps="LegendreStepper")
def wrong_gain(intact: Any, theta: float, order: int, dt: float) -> Any:
    """The matrices A and B are 1% too large."""
    return intact(theta / 1.01, order, dt)

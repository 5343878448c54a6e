"""Negative controls for the Boolean problems."""

from typing import Any

from spikedyn.kit import control


@control(steps=["train"])
def learning_off() -> dict[str, Any]:
    """Both learning rates are zero."""
    # Without learning, any number of epochs leaves the same network.
    return {"network": {"weight_rate": 0, "pulse_rate": 0}, "epochs": 1}

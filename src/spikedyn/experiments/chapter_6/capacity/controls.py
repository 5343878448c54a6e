"""Negative controls for Figure 6.14."""

from typing import Any

from spikedyn.kit import control


@control(steps=["fine"], sizes={"training_sequences": 32, "test_sequences": 32, "epochs": 5})
def high_order() -> dict[str, Any]:
    """The DN cells have order 36 instead of 9, so their state is no longer small and cheap."""
    return {"order": 36, "theta": [500, 1000]}  # Euler's method needs longer delays at this order

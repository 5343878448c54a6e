"""Negative controls for Table 6.2."""

from typing import Any

from spikedyn.kit import control


@control(steps=["cost"], sizes={"steps": 2500, "training": {"steps": 500}, "timed_epochs": 2})
def high_order() -> dict[str, Any]:
    """The DN cells have order 24 instead of 6, so their state is no longer small and cheap."""
    return {"networks": {"order": 24, "theta": [150, 300]}}  # Euler's method needs longer delays


@control(steps=["released", "released_starts"], swaps="load_keras")
def no_memory(intact: Any, path: Any) -> Any:
    """The released networks' cells forget their state, so that they cannot hold the past input."""
    import numpy as np

    stack, weights = intact(path)
    for layer in weights:
        if "recurrent_kernel" in layer:
            layer["recurrent_kernel"][:] = 0
            np.split(layer["bias"], 4)[1][:] = -1e3  # closes the forget gates
        if "A" in layer:
            layer["A"][:] = -layer["theta"].min() * np.eye(len(layer["A"]))
    return stack, weights

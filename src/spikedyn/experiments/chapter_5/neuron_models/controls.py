from typing import Any

from spikedyn.kit import control


@control(steps=["sines"])
def leak_swapped() -> dict[str, Any]:
    """Poisson and non-leaky neurons get a leaky voltage, and regular ones lose their leak."""
    return {"sines": {"frequencies": [1, 251], "counts": [100, 1091, 10010], "trials": 3}}

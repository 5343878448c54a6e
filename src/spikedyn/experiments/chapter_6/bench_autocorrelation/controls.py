from typing import Any

from spikedyn.kit import control


@control(steps=["benchmark"])
def no_lag() -> dict[str, Any]:
    """Every readout is fitted to u(t) u(t), which takes nothing from the network's memory."""
    return {"trials": 3}


@control(steps=["benchmark"])
def unfactored() -> dict[str, Any]:
    """The DN pays as the ESN does: for a full weight matrix, and to run the training signal."""
    return {"trials": 3}

from typing import Any

from spikedyn.kit import control


@control(steps=["cpu", "loihi_emulator"])
def no_recurrence() -> dict[str, Any]:
    """The weights between the pools are zero, so each only filters its input."""
    return {"trials": 1}

from typing import Any

from spikedyn.kit import control


@control(steps=["networks"])
def no_recurrence() -> dict[str, Any]:
    """The recurrent weights of both networks are zero."""
    return {"trials": 3}

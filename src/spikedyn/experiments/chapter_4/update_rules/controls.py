from typing import Any

from spikedyn.kit import control


@control(steps=["rules"])
def frozen() -> dict[str, Any]:
    """No rule keeps what it sees: the peak is not fed back, and Voja and PES learn at rate 0."""
    return {"trials": 2}

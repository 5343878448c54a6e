from spikedyn.kit import control


@control(steps=["run"])
def no_recurrence() -> dict:
    """The neurons' output is not fed back to them, so nothing outlasts the pulse."""
    return {"trials": 10}

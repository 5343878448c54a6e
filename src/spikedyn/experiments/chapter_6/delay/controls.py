from spikedyn.kit import control


@control(steps=["run"])
def no_recurrence() -> dict:
    """The neurons' output is not fed back to them."""
    return {"trials": 5}

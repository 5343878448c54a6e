from spikedyn.kit import control


@control(steps=["detect"])
def no_averaging() -> dict:
    """The matrix zooms in on one segment, and does not average it with the others."""
    return {"trials": 3}

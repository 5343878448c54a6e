from spikedyn.kit import control


@control(steps=["channels"])
def oldest_point() -> dict:
    """Each layer is read at the oldest point of its window, not the newest."""
    return {"channels": {"trials": 2}}

from spikedyn.kit import control


@control(steps=["step_response"])
def wrong_gain() -> dict:
    """The matrices A and B are 1% too large."""
    return {}

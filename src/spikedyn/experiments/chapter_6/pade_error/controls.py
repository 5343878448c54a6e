from spikedyn.kit import control


@control(steps=["sweep"])
def no_zeros() -> dict:
    """The approximant has the same order, but a constant numerator."""
    return {"orders": [6, 21]}

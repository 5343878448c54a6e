"""Negative controls for Figure 6.8."""

from typing import Any

from spikedyn.kit import control


@control(steps=["sweep"], swaps="pade_delay_error")
def no_zeros(intact: Any, frequency: Any, order: int) -> Any:
    """The approximant has the same order, but its numerator is a constant."""
    return intact(frequency, order, p=0)

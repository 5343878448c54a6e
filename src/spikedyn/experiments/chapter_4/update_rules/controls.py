"""Negative controls for Figures 4.1 to 4.6."""

from typing import Any

from spikedyn.kit import control


@control(steps=["rules"], swaps="next_peak")
def no_memory(intact: Any, pair: Any) -> Any:
    """The peak so far is not fed back, so the detector sees only the present input."""
    return intact([0, pair[1]])


@control(steps=["rules"], swaps="nengo:Voja")
def fixed_encoders(intact: Any, learning_rate: float) -> Any:
    """Voja's learning rate is zero, so the encoders do not move."""
    return intact(0)


@control(steps=["rules"], swaps="nengo:PES")
def fixed_decoders(intact: Any, learning_rate: float) -> Any:
    """The learning rate of PES is zero, so the error is not fed back into the weights."""
    return intact(0)

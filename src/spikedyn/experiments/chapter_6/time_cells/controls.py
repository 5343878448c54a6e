"""Negative controls for Figure 6.22."""

from typing import Any

from spikedyn.kit import control


@control(steps=["run"], swaps="LinearNetwork")
def no_recurrence(intact: Any, *args: Any, **kwargs: Any) -> Any:
    """The neurons' output is not fed back to them, so nothing outlasts the pulse."""
    network = intact(*args, **kwargs)
    network.connections[:] = [c for c in network.connections if c.pre is not network.decoded_state]
    return network

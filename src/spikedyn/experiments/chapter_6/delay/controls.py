"""Negative controls for Figure 6.1."""

from typing import Any

from spikedyn.kit import control


@control(steps=["run"], sizes={"trials": 5}, swaps="LinearNetwork")
def no_recurrence(intact: Any, *args: Any, **kwargs: Any) -> Any:
    """The neurons' output is not fed back to them."""
    network = intact(*args, **kwargs)
    network.connections[:] = [c for c in network.connections if c.pre is not network.state.output]
    return network

"""Negative controls for Figures 3.1 and 3.2."""

from typing import Any

from spikedyn.kit import control


@control(steps=["networks"], swaps="simulate")
def no_recurrence(intact: Any, network: Any, *args: Any, **kwargs: Any) -> Any:
    """The recurrent weights of both networks are zero."""
    for connection in network.connections:
        if connection.pre is connection.post:
            connection.transform = 0
    return intact(network, *args, **kwargs)

"""Negative controls for Figure 6.19."""

from typing import Any

from spikedyn.kit import control


@control(steps=["channels"], sizes={"channels": {"trials": 2}}, swaps="RollingWindow")
def no_recurrence(intact: Any, *args: Any, **kwargs: Any) -> Any:
    """No layer's output is fed back to its own neurons, so nothing undoes the synapse."""
    window = intact(*args, **kwargs)
    window.connections[:] = [c for c in window.connections if c.pre is not window.decoded_state]
    return window

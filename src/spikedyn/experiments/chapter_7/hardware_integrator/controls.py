"""Negative controls for Figure 7.1."""

from typing import Any

from spikedyn.kit import control


@control(steps=["loihi_emulator"], sizes={"trials": 50}, swaps="decoded_state")
def no_recurrence(intact: Any, p: Any, trial: Any, A: Any, B: Any, u: Any) -> Any:
    """The recurrent weights are zero, so the pool only filters its input."""
    return intact(p, trial, 0 * A, B, u)

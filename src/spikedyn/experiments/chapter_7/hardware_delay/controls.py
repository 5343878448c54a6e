"""Negative controls for Table 7.1."""

from typing import Any

from spikedyn.kit import control


@control(steps=["cpu", "loihi_emulator"], sizes={"trials": 3}, swaps="decoded_state")
def no_recurrence(intact: Any, p: Any, trial: Any, A: Any, B: Any, u: Any) -> Any:
    """The weights between the pools are zero, so each pool only filters its input."""
    return intact(p, trial, 0 * A, B, u)

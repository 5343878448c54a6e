"""Negative controls for Figures 3.3 and 3.4."""

from typing import Any

from spikedyn.kit import control


@control(steps=["constant"])
def no_filter() -> dict[str, Any]:
    """The synapse is too short for spikes to overlap, so the noise is not a sum of many terms."""
    return {"constant": {"tau": 1e-5}}


@control(steps=["sines"], swaps="playback")
def no_input(intact: Any, signal: Any, dt: float) -> Any:
    """The sine does not reach the neurons, so nothing disturbs the spread of their states."""
    return intact(0 * signal, dt)


@control(steps=["rest"], swaps="init_lif")
def unmixed(intact: Any, *args: Any) -> None:
    """The neurons' states are not mixed at the start, so every voltage starts at 0."""

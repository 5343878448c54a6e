"""Negative controls for Figures 6.20 and 6.21."""

from typing import Any

from spikedyn.kit import control


@control(steps=["time_steps"], sizes={"time_steps": {"dts": [0.001]}}, swaps="ss2sim")
def exchanged_mappings(intact: Any, system: Any, synapse: Any, dt: float | None) -> Any:
    """The extension ignores the time step, and Principle 3 is corrected for it."""
    return intact(system, synapse, None if dt else 0.001)


@control(
    steps=["synapses"], sizes={"synapses": {"trials": 10, "louder_rms": None}}, swaps="_mappings"
)
def no_recurrence(intact: Any, p: Any) -> Any:
    """The neurons' output is not fed back to them."""
    from spikedyn.signal import LinearSystem

    return {
        name: (LinearSystem((0 * mapped.A, mapped.B, mapped.C, mapped.D)), synapse)
        for name, (mapped, synapse) in intact(p).items()
    }


@control(steps=["responses"])
def no_axonal_delay() -> dict:
    """The axonal delay, which harms Principle 3 and helps the extension, is cut to 0.1 ms."""
    return {"synapses": {"axonal_delay": 1e-4, "dt": 1e-5}}

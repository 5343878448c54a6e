from spikedyn.kit import control


@control(steps=["time_steps"])
def exchanged_mappings() -> dict:
    """The extension ignores the time step, and Principle 3 is corrected for it."""
    return {"time_steps": {"dts": [0.001], "trials": 5}}


@control(steps=["synapses"])
def no_recurrence() -> dict:
    """The neurons' output is not fed back to them."""
    return {"synapses": {"trials": 10, "louder_rms": None}}


@control(steps=["responses"])
def no_axonal_delay() -> dict:
    """The axonal delay, which harms Principle 3 and helps the extension, is all but removed."""
    return {"synapses": {"axonal_delay": 1e-4, "dt": 1e-5}}

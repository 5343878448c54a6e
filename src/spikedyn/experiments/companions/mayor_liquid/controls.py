from typing import Any

from spikedyn.kit import control


@control(steps=["readouts"])
def no_input() -> dict[str, Any]:
    """The signals never reach the neurons."""
    return {"liquid": {"input_gain": 0}, "drive_rates": [6.3], "trials": 3}


@control(steps=["readouts"])
def no_recurrence() -> dict[str, Any]:
    """The neurons are not connected, so only their membranes remember."""
    return {"liquid": {"connectivity": 0}, "drive_rates": [6.3], "trials": 3}


@control(steps=["kernels"])
def random_signs() -> dict[str, Any]:
    """Each step's state is given a random sign, so the signal is there, but not linearly."""
    return {"drive_rates": [6.3], "kernels": {"delays": [0.01], "samples": 2500, "trials": 1}}

from typing import Any

from spikedyn.kit import control


@control(steps=["benchmark"])
def short_window() -> dict[str, Any]:
    """The DNs are built for a window of 50 ms, which ends before the shortest delay."""
    return {"theta": 0.05, "trials": 2}


@control(steps=["benchmark"])
def nothing_to_remember() -> dict[str, Any]:
    """The delay is 5 ms, so that a reservoir's lack of memory cannot show."""
    return {"delays": [0.005], "trials": 1}


@control(steps=["timing"])
def swapped_feedback() -> dict[str, Any]:
    """The ESN loses its full recurrent matrix, and the DN pays for one."""
    return {"timing": {"sizes": [500, 1500, 2500]}}


@control(steps=["search"])
def no_saturation() -> dict[str, Any]:
    """The input is 100 times fainter, so no radius saturates tanh. Only the radius is searched."""
    fixed = {"gain": 1.33, "tau_readout": 0.00687, "tau_recurrent": 0.00214, "reg_readout": 2.96e-6}
    space = {name: ["choice", value] for name, value in fixed.items()}
    search = {"evaluations": 6, "trials": 1, "spaces": {"esn": space}}
    return {"rms": 0.005, "noise": 0.0005, "search": search}

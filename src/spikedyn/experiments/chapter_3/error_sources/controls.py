from typing import Any

from spikedyn.kit import control


@control(steps=["constant"])
def no_filter() -> dict[str, Any]:
    """The synapse is too short for spikes to overlap, so their noise is no sum of many terms."""
    return {"constant": {"tau": 1e-5, "trials": 3}}


@control(steps=["sines"])
def no_input() -> dict[str, Any]:
    """The sine does not reach the neurons, so nothing unmixes them."""
    return {"sines": {"trials": 1}}


@control(steps=["rest"])
def unmixed() -> dict[str, Any]:
    """Every voltage starts at 0."""
    return {"sines": {"trials": 2}}

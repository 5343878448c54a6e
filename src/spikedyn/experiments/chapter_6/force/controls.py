from typing import Any

from spikedyn.kit import control


def _only(shortest: float, longest: float) -> dict[str, Any]:
    return {"shortest": shortest, "longest": longest, "delays": 2, "trials": 2}


@control(steps=["sweep"])
def online_shuffled() -> dict[str, Any]:
    """Classic FORCE is trained on targets that are shuffled in time."""
    return _only(0.1, 0.2)


@control(steps=["sweep"])
def offline_shuffled() -> dict[str, Any]:
    """Full-FORCE and no-FORCE are trained on targets that are shuffled in time."""
    return _only(0.01, 0.1)


@control(steps=["sweep"])
def wrong_theta() -> dict[str, Any]:
    """The NEF's system is built for twice the delay."""
    return _only(0.1, 0.2)


@control(steps=["sweep"])
def no_delay() -> dict[str, Any]:
    """The target is the present input, so that a network's lack of memory cannot show."""
    return _only(0.5, 1)

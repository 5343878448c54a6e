from typing import Any

from spikedyn.kit import control


@control(steps=["sweep"])
def clones() -> dict[str, Any]:
    """All neurons have one tuning curve and one initial state, so that none adds anything."""
    return {"taus": [0.0025, 0.08], "thetas": [0.04, 0.64], "trials": 2}


@control(steps=["sweep"])
def poisson() -> dict[str, Any]:
    """Spikes come at random, so a longer synapse has no regularity to exploit."""
    return {"counts": [50, 100], "thetas": [0.04, 0.64], "dimensions": [2, 4], "trials": 2}

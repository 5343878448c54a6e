"""The defaults of Nengo 2, on which the thesis ran, where Nengo 4's differ."""

from typing import Any

import nengo
from nengo.dists import Choice, Uniform

INTERCEPTS = Uniform(-1, 1)
"""Nengo 2's intercepts reach 1, whereas Nengo 4's end at 0.9."""

LIF = nengo.LIF(initial_state={"voltage": Choice([0])})
"""Nengo 2 starts each voltage at 0, whereas Nengo 4 starts it at random."""


def nengo2_ensemble() -> dict[str, Any]:
    """Nengo 2's neuron type and intercepts, as arguments for `nengo.Ensemble`."""
    return {"neuron_type": LIF, "intercepts": INTERCEPTS}

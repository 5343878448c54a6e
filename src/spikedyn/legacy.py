"""The defaults of Nengo 2, on which the thesis ran, where Nengo 4's differ."""

from typing import Any

import nengo
from nengo.dists import Choice, Uniform


def nengo2_ensemble() -> dict[str, Any]:
    """Arguments for `nengo.Ensemble`: LIF neurons that start at 0, with intercepts up to 1."""
    return {
        "neuron_type": nengo.LIF(initial_state={"voltage": Choice([0])}),
        "intercepts": Uniform(-1, 1),
    }

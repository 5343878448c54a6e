"""The defaults of Nengo 2.8, on which the thesis ran, where Nengo 4's are different."""

import nengo
from nengo.dists import Choice, Uniform

INTERCEPTS = Uniform(-1, 1)
"""Nengo 4's end at 0.9."""

LIF = nengo.LIF(initial_state={"voltage": Choice([0])})
"""Nengo 4 starts each voltage at random."""

"""A compiled time loop for models that Nengo builds. docs/reference/simulator.md describes it.

Nengo builds a model into operators. `lowering` translates each operator into instructions, which
are rows of integers (`table`). A `program.Program` joins them, and one compiled function,
`kernels.loop.walk`, runs them at every step. Nengo's own simulator is the plain version of all
this, and the tests hold the two to the same results.
"""

from spikedyn.engine.lowering.inputs import pure
from spikedyn.engine.simulator import NotCompiledWarning, Simulator

__all__ = ["NotCompiledWarning", "Simulator", "pure"]

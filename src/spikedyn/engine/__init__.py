"""A quick build and a compiled time loop for Nengo. docs/reference/simulator.md describes it.

Nengo's rules build a model into operators (`building`), which `ordering` sorts. `lowering`
translates each operator into instructions, which are rows of integers (`table`). A
`program.Program` joins them, and one compiled function, `kernels.loop.walk`, runs them at every
step. `stages` and `team` share a step between threads. Nengo's own simulator is the plain version
of all this, and the tests hold the two to the same results.
"""

from spikedyn.engine.lowering.inputs import pure
from spikedyn.engine.simulator import NotCompiledWarning, Simulator

__all__ = ["NotCompiledWarning", "Simulator", "pure"]

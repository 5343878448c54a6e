"""A compiled time loop for models that Nengo builds. docs/reference/simulator.md describes it."""

from spikedyn.engine.lowering.inputs import pure
from spikedyn.engine.simulator import NotCompiledWarning, Simulator

__all__ = ["NotCompiledWarning", "Simulator", "pure"]

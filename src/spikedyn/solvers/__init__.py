"""Ways to find decoders: cheaply, with a bias, from simulated activity, or online."""

from spikedyn.solvers.biased import BiasedSolver
from spikedyn.solvers.compact import CompactLstsqL2
from spikedyn.solvers.learning import RLS
from spikedyn.solvers.temporal import Temporal

__all__ = ["RLS", "BiasedSolver", "CompactLstsqL2", "Temporal"]

"""Ways to find decoders and readouts: with a bias, from simulated activity, online or by SVR."""

from typing import TYPE_CHECKING

from spikedyn.solvers.biased import BiasedSolver
from spikedyn.solvers.compact import CompactLstsqL2
from spikedyn.solvers.learning import RLS
from spikedyn.solvers.temporal import Temporal
from spikedyn.utils.lazy import exports

if TYPE_CHECKING:  # it loads on first use, because it imports Numba
    from spikedyn.solvers.svr import SupportVectors

__getattr__, _ = exports(__name__)
__all__ = ["RLS", "BiasedSolver", "CompactLstsqL2", "SupportVectors", "Temporal"]

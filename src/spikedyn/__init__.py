"""The Delay Network's tools on Nengo 4, and a reproduction of Voelker (2019).

The names here load on first use, so that planning a pipeline run does not import Nengo.
"""

from typing import TYPE_CHECKING

from spikedyn import _moved
from spikedyn.utils.lazy import exports

if TYPE_CHECKING:
    from spikedyn import networks, neurons, signal, solvers, synapses
    from spikedyn._version import __version__
    from spikedyn.engine import Simulator
    from spikedyn.networks.network import Network
    from spikedyn.pipeline.store.results import load
    from spikedyn.synapses import Alpha, DoubleExp, Lowpass

__getattr__, __all__ = exports(__name__)

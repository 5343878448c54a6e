"""The Delay Network's tools on Nengo 4, and a reproduction of Voelker (2019).

The names here load on first use, so that planning a pipeline run does not import Nengo.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from spikedyn import _moved
from spikedyn.utils.lazy import exports

if TYPE_CHECKING:
    from spikedyn import compat, networks, neurons, signal, solvers, stats, synapses
    from spikedyn._version import __version__
    from spikedyn.compat.alias import alias_nengolib
    from spikedyn.compat.monkeypatch import patch, unpatch
    from spikedyn.engine import Simulator
    from spikedyn.networks.network import Network
    from spikedyn.pipeline.store.benchmarks import load_method
    from spikedyn.pipeline.store.results import load
    from spikedyn.solvers import RLS, Temporal
    from spikedyn.solvers.biased import Connection
    from spikedyn.synapses import Alpha, DoubleExp, Lowpass

_export, __all__ = exports(__name__)


def __getattr__(name: str) -> Any:
    return import_module(f"{__name__}.{name}") if name in _moved.NENGOLIB else _export(name)

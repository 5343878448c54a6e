"""The Delay Network's tools on Nengo 4, and a reproduction of Voelker (2019).

The names here load on first use, so that planning a pipeline run does not import Nengo.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from spikedyn.engine import Simulator
    from spikedyn.network import Network
    from spikedyn.pipeline.stored import load
    from spikedyn.synapses import Alpha, DoubleExp, Lowpass

__all__ = ["Alpha", "DoubleExp", "Lowpass", "Network", "Simulator", "load"]

_HOMES = {
    "Alpha": "synapses",
    "DoubleExp": "synapses",
    "Lowpass": "synapses",
    "Network": "network",
    "Simulator": "engine",
    "load": "pipeline.stored",
}
_MODULES = ("networks", "neurons", "signal", "solvers", "synapses")


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(import_module(f"spikedyn.{_HOMES[name]}"), name)
    if name in _MODULES:
        return import_module(f"spikedyn.{name}")
    raise AttributeError(f"module 'spikedyn' has no attribute {name!r}")

"""Nengo networks: linear systems in neurons, rolling windows, reservoirs and FORCE."""

from spikedyn.networks.echo_state import EchoState
from spikedyn.networks.force import Force, FullForce, NoForce
from spikedyn.networks.linear import LinearNetwork
from spikedyn.networks.peak import PeakDetector
from spikedyn.networks.reservoir import Reservoir
from spikedyn.networks.rolling_window import RollingWindow, t_default
from spikedyn.networks.sparse_echo_state import SparseEchoState
from spikedyn.networks.variable_delay import VariableDelay, effective_delay

__all__ = [
    "EchoState",
    "Force",
    "FullForce",
    "LinearNetwork",
    "NoForce",
    "PeakDetector",
    "Reservoir",
    "RollingWindow",
    "SparseEchoState",
    "VariableDelay",
    "effective_delay",
    "t_default",
]

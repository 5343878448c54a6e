"""Nengo networks: linear systems in neurons, rolling windows and reservoirs."""

from spikedyn.networks.echo_state import EchoState
from spikedyn.networks.linear import LinearNetwork
from spikedyn.networks.reservoir import Reservoir
from spikedyn.networks.rolling_window import RollingWindow, t_default

__all__ = ["EchoState", "LinearNetwork", "Reservoir", "RollingWindow", "t_default"]

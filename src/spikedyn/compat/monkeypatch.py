"""Putting this library's `Network` and `Connection` in place of Nengo's."""

import nengo

from spikedyn.networks.network import Network
from spikedyn.solvers.biased import Connection


def patch(network: bool = True, connection: bool = True) -> None:
    """Make `nengo.Network`, `nengo.Connection` or both give this library's, in this process."""
    if network:
        nengo.Network = Network
    if connection:
        nengo.Connection = Connection


def unpatch() -> None:
    """Undo `patch`."""
    nengo.Network, nengo.Connection = nengo.network.Network, nengo.connection.Connection

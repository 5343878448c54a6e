"""Connecting pools directly, where Nengo's networks route a value through passthrough nodes.

nengo-loihi can remove such nodes itself, but it then drops the connections' solvers, and a probed
output node gets no input.
"""

import warnings
from collections.abc import Iterator
from typing import Any

import nengo
import numpy as np
from nengo.exceptions import BuildError

from spikedyn.hardware import rewiring

Route = tuple[nengo.Connection, np.ndarray, list[Any]]
"""The first connection of a path, the product of the path's transforms, and its synapses."""


def bypass(network: nengo.Network) -> None:
    """Replace each path from a pool to a pool through passthrough nodes by one connection."""
    fed = rewiring.fed_by_neurons(network)
    relays: dict[Any, list[nengo.Connection]] = {
        node: [] for node in network.all_nodes if node in fed and node.output is None
    }
    for connection in network.all_connections:
        relays.get(connection.post_obj, []).append(connection)
    lasts = [
        c for c in network.all_connections if c.pre_obj in relays and rewiring.pool(c.post_obj)
    ]
    rewiring.remove(network, lasts)
    with network:
        for last in lasts:
            for first, matrix, synapses in _routes(last, relays, ()):
                if matrix.any():
                    _connect(first, last.post, matrix, synapses)
    _prune(network)


def _routes(last: nengo.Connection, relays: Any, seen: tuple[Any, ...]) -> Iterator[Route]:
    """Every path through the relays that ends in `last`."""
    node, matrix = last.pre_obj, rewiring.matrix(last)
    synapses = [] if last.synapse is None else [last.synapse]
    if node not in relays:
        yield last, matrix, synapses
        return
    if node in seen:
        raise BuildError(f"{node} feeds back on itself, which a chip cannot do; use a pool")
    for before in relays[node]:
        through = matrix @ np.eye(node.size_in)[last.pre_slice][:, before.post_slice]
        for first, earlier, filters in _routes(before, relays, (*seen, node)):
            yield first, through @ earlier, filters + synapses


def _connect(first: nengo.Connection, post: Any, matrix: np.ndarray, synapses: list[Any]) -> None:
    if len(synapses) > 1 and rewiring.pool(first.pre_obj):
        taus = [rewiring.lowpass_tau(synapse) for synapse in synapses]
        if not all(taus):
            raise BuildError(f"{first}: only lowpass synapses can lead to {post}, got {synapses}")
        warnings.warn(
            f"{first}: the synapses of {taus} s on the way to {post} become one of {sum(taus):g} s "
            "on the chip. Set synapse=None on all but one.",
            stacklevel=2,
        )
        synapses = [nengo.Lowpass(sum(taus))]
    # The host can filter any number of times.
    stops = [nengo.Node(size_in=len(matrix)) for _ in synapses[1:]] + [post]
    rewiring.redirect(first, stops[0], transform=matrix).synapse = next(iter(synapses), None)
    for start, end, synapse in zip(stops, stops[1:], synapses[1:], strict=False):
        nengo.Connection(start, end, synapse=synapse)


def _prune(network: nengo.Network) -> None:
    """Remove the passthrough nodes that nothing reads, which would still be decoded on the chip."""
    while True:
        read = {c.pre_obj for c in network.all_connections} | {p.obj for p in network.all_probes}
        idle = [node for node in network.all_nodes if node.output is None and node not in read]
        if not idle:
            return
        rewiring.remove(network, idle + [c for c in network.all_connections if c.post_obj in idle])

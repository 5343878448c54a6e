"""Computing a network's inputs before the run, as a chip needs them."""

import warnings
from collections.abc import Sequence
from typing import Any

import nengo
import numpy as np

from spikedyn.engine.running import playback, simulate
from spikedyn.hardware import rewiring


def record_inputs(
    network: nengo.Network,
    duration: float,
    dt: float,
    groups: Sequence[list[nengo.Connection]] = (),
) -> list[np.ndarray]:
    """Run the nodes that no neuron drives, and replace their outputs by the recordings.

    Each group of connections is also taken out of the network, and its filtered sum is returned.
    For a connection to neurons, the value is taken before the transform.
    """
    fed = rewiring.fed_by_neurons(network)
    nodes = [node for node in network.all_nodes if node not in fed]
    internal = [c for c in network.all_connections if c.post_obj in nodes]
    # Ensembles in direct mode may lie between the nodes. They also stay in the network.
    direct: list[Any] = [x for x in network.all_ensembles if x not in fed]
    direct += [c for c in network.all_connections if c.post_obj in direct]
    rewiring.remove(network, internal + [c for group in groups for c in group])
    read = {c.pre_obj for c in network.all_connections} | {p.obj for p in network.all_probes}
    with nengo.Network(seed=network.seed) as host:
        for part in nodes + internal + direct:
            host.add(part)
        sums = [nengo.Probe(_sum(group)) for group in groups]
        kept = {node: nengo.Probe(node) for node in nodes if node in read}
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Not compiled")  # a Python node is normal here
        data = simulate(host, duration, dt=dt).data if host.all_probes or nodes else {}
    rewiring.remove(network, [node for node in nodes if node not in kept])
    for node, probe in kept.items():
        node.size_in = 0
        node.output = playback(data[probe], dt)
    return [data[probe] for probe in sums]


def _sum(group: list[nengo.Connection]) -> nengo.Node:
    encoded = isinstance(group[0].post_obj, nengo.Ensemble)
    sink = nengo.Node(size_in=group[0].post_obj.size_in if encoded else group[0].size_mid)
    for c in group:
        post, transform = (sink[c.post_slice], c.transform) if encoded else (sink, 1)
        options = {"function": c.function, "synapse": c.synapse, "seed": c.seed}
        nengo.Connection(c.pre, post, transform=transform, **options)
    return sink

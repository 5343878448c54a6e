"""Working out a network's inputs ahead of the run, and shaping them for Loihi (section 7.1)."""

import warnings
from collections import defaultdict
from math import ceil
from typing import Any

import nengo
import numpy as np

from spikedyn.engine.running import playback, simulate
from spikedyn.hardware import rewiring

INPUT_TAU = 0.005
"""The shortest synapse through which nengo-loihi passes an input to a pool."""
_MOST_GENERATORS = 32  # each adds noise


def record(
    network: nengo.Network, duration: float, dt: float, inputs: list[list[nengo.Connection]]
) -> list[np.ndarray]:
    """Run the nodes that no neuron drives, once, and turn them into recordings.

    Each list of `inputs` is taken out of the network, and its filtered sum is returned. For
    connections to neurons, that is the value before the transform.
    """
    fed = rewiring.fed_by_neurons(network)
    nodes = [node for node in network.all_nodes if node not in fed]
    internal = [c for c in network.all_connections if c.post_obj in nodes]
    # Ensembles in direct mode may lie between the nodes. They also stay in the network.
    direct: list[Any] = [x for x in network.all_ensembles if x not in fed]
    direct += [c for c in network.all_connections if c.post_obj in direct]
    rewiring.remove(network, internal + [c for group in inputs for c in group])
    read = {c.pre_obj for c in network.all_connections} | {p.obj for p in network.all_probes}
    with nengo.Network(seed=network.seed) as host:
        for part in nodes + internal + direct:
            host.add(part)
        sums = [nengo.Probe(_sum(group)) for group in inputs]
        kept = {node: nengo.Probe(node) for node in nodes if node in read}
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Not compiled")  # nor would they be by nengo-loihi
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
        synapse = INPUT_TAU if c.synapse is None else c.synapse
        options = {"function": c.function, "synapse": synapse, "seed": c.seed}
        nengo.Connection(c.pre, post, transform=transform, **options)
    return sink


def prepare(network: nengo.Network, duration: float, dt: float, taus: dict[Any, float]) -> None:
    """Send each pool the signal that its one synapse, of `taus`, turns into the input it is due.

    Left to itself, nengo-loihi filters an input on the host and then again on the chip. A spike
    generator saturates at ±1, so a larger signal is shared among several.
    """
    groups = defaultdict(list)
    for c in network.all_connections:
        if not rewiring.pool(c.pre_obj) and rewiring.pool(c.post_obj):
            groups[c.post_obj if isinstance(c.post_obj, nengo.Ensemble) else c].append(c)
    recordings = record(network, duration, dt, list(groups.values()))
    for (first, *_), due in zip(groups.values(), recordings, strict=True):
        pool = rewiring.pool(first.post_obj)
        encoded = pool is first.post_obj
        decay, unit = np.exp(-dt / taus[pool]), pool.radius if encoded else 1
        # The inverse of the chip's lowpass. The last step's input never arrives.
        signal = np.vstack([due[1:] - decay * due[:-1], 0 * due[:1]]) / (1 - decay)
        parts = max(1, ceil(np.abs(signal).max() / unit - 1e-9))
        if parts > _MOST_GENERATORS:
            warnings.warn(
                f"The input to {pool} is clipped: through the pool's synapse of {taus[pool]:g} s "
                f"it needs {parts} times the radius, and the limit is {_MOST_GENERATORS}. Give "
                "the input that synapse too, or scale it down.",
                stacklevel=2,
            )
            parts = _MOST_GENERATORS
        post, transform = (pool, 1) if encoded else (first.post, first.transform)
        with network:
            share = nengo.Node(playback(signal / parts, dt))
            for _ in range(parts):
                nengo.Connection(share, post, transform=transform, synapse=None, seed=first.seed)

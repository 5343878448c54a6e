"""Reading and replacing a network's connections, for backends that adapt a copy of it."""

from typing import Any

import nengo
import numpy as np
from nengo.builder.network import seed_network
from nengo.exceptions import BuildError
from nengo.transforms import NoTransform

from spikedyn.signal import LinearSystem


def time_constant(connections: list[nengo.Connection]) -> float:
    """The time constant of the one lowpass synapse that all of the connections must have."""
    taus = [lowpass_tau(connection.synapse) for connection in connections]
    for connection, tau in zip(connections, taus, strict=True):
        if not tau > 0:
            raise BuildError(f"{connection}: needs a lowpass synapse, got {connection.synapse}")
        if not np.isclose(tau, taus[0], atol=0):
            raise BuildError(
                f"{connection}: shares a synapse with {connections[0]} on this chip, so their "
                f"time constants must be equal, got {tau:g} and {taus[0]:g}"
            )
    return taus[0]


def lowpass_tau(synapse: Any) -> float:
    """The time constant of a lowpass, whether Nengo's or a `LinearSystem`; else 0."""
    if isinstance(synapse, nengo.Lowpass):
        return float(synapse.tau)
    if isinstance(synapse, nengo.LinearFilter | LinearSystem) and synapse.analog:
        system = LinearSystem(synapse)
        if len(system) == 1 and np.array_equal(system.num.coeffs, system.den.coeffs[1:]):
            return float(1 / system.den.coeffs[1])
    return 0.0


def weights(connection: nengo.Connection) -> np.ndarray:
    """The connection's transform, as a number, a diagonal or a matrix.

    A distribution is sampled with the connection's seed, which `keep_seeds` must have set.
    """
    transform = connection.transform
    if isinstance(transform, NoTransform):
        return np.array(1.0)
    if not isinstance(transform, nengo.Dense | nengo.Sparse):
        raise BuildError(
            f"{connection}: this backend cannot slice or reroute {transform}. Give it as a matrix."
        )
    sampled = transform.sample(rng=np.random.RandomState(connection.seed))
    return sampled.toarray() if isinstance(transform, nengo.Sparse) else sampled


def matrix(connection: nengo.Connection) -> np.ndarray:
    """The connection's transform, as a full matrix."""
    given = weights(connection)
    return given if given.ndim == 2 else given * np.eye(connection.size_out)


def redirect(
    connection: nengo.Connection,
    post: Any,
    scale: float = 1.0,
    transform: Any = None,
    pre: Any = None,
) -> nengo.Connection:
    """A new, unfiltered connection that sends `post` the same value, times `scale`.

    A `transform` or a `pre` replaces the connection's own.
    """
    if connection.learning_rule_type is not None:
        raise BuildError(f"{connection}: cannot learn on this backend")
    return nengo.Connection(
        connection.pre if pre is None else pre,
        post,
        synapse=None,
        function=connection.function,
        transform=scale * (weights(connection) if transform is None else transform),
        solver=connection.solver,
        eval_points=connection.eval_points,
        scale_eval_points=connection.scale_eval_points,
    )


def keep_seeds(network: nengo.Network) -> None:
    """Give each object the seed that it has now, which rewiring would otherwise change."""
    seeds: dict[Any, int] = {}
    seed_network(network, seeds=seeds, seeded={})
    for part in (*network.all_ensembles, *network.all_connections, *network.all_probes):
        part.seed = int(seeds[part])


def use_nengos_lowpass(network: nengo.Network) -> None:
    """Turn every lowpass into a `nengo.Lowpass`, the only class that the chips' backends know."""
    for part in (*network.all_connections, *network.all_probes):
        if tau := lowpass_tau(part.synapse):
            part.synapse = nengo.Lowpass(tau)


def pool(end: Any) -> Any:
    """The ensemble at an end of a connection, if it has neurons to put on a chip; else False."""
    owner = getattr(end, "ensemble", end)
    is_pool = isinstance(owner, nengo.Ensemble) and not isinstance(owner.neuron_type, nengo.Direct)
    return is_pool and owner


def fed_by_neurons(network: nengo.Network) -> set[Any]:
    """The pools, their neurons, and all that they drive, directly or not."""
    fed = {part for x in filter(pool, network.all_ensembles) for part in (x, x.neurons)}
    connections = network.all_connections
    while more := {c.post_obj for c in connections if c.pre_obj in fed} - fed:
        fed |= more
    return fed


def remove(network: nengo.Network, parts: list[Any]) -> None:
    """Take connections and nodes out of the network, or out of its subnetworks."""
    gone = set(parts)
    for owner in (network, *network.all_networks):
        for members in (owner.connections, owner.nodes):
            members[:] = [part for part in members if part not in gone]

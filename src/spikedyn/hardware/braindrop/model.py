"""A model of Braindrop in which each neuron has its own synapse (thesis 5.1.3 and 5.1.4).

The neurons, weights and routing are Nengo's ideal ones.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import nengo
import numpy as np
from nengo.dists import get_samples
from nengo.exceptions import BuildError
from nengo.solvers import LstsqL2

from spikedyn.engine.running import simulate
from spikedyn.hardware import rewiring
from spikedyn.signal import LinearSystem
from spikedyn.solvers import CompactLstsqL2
from spikedyn.synapses import HeteroSynapse
from spikedyn.synapses.mismatch import PulseDoubleExp, mismatch_transform, pulse_coefficients
from spikedyn.utils.checks import integer, positive


@dataclass(frozen=True)
class Mismatch:
    """The synapses of one modelled chip. Each is Eq. 5.37 with a gain of 1.

    Parameters
    ----------
    spread : float
        The standard deviation of each log-normal time constant and pulse width, over its mean.
        The mean of the first time constant is that of the network's own lowpass synapses.
    tau2, epsilon : float
        The mean second time constant and pulse width, in seconds.
    compensate : bool
        Drive each synapse as Eq. 5.38 and 5.40 prescribe. The network must be linear.
    seed : int
        Which chip this is. The network's seed does not change the synapses.
    """

    spread: float = 0.3
    tau2: float = 0.0008
    epsilon: float = 0.0004
    compensate: bool = False
    seed: int = 0

    def __post_init__(self) -> None:
        positive("spread", self.spread, or_zero=True)
        positive("tau2", self.tau2)
        positive("epsilon", self.epsilon)
        integer("seed", self.seed, least=0)

    def sample(self, tau: float, neurons: int, pool: int = 0) -> np.ndarray:
        """The first four arguments of `PulseDoubleExp`, in a row for each neuron of a pool."""
        variance = np.log1p(self.spread**2)
        rng = np.random.default_rng([self.seed, pool])
        factors = rng.lognormal(-variance / 2, np.sqrt(variance), size=(neurons, 3))
        times = factors * [tau, self.tau2, self.epsilon]
        return np.column_stack([times, 1 / times[:, 2]])


class _Bank(HeteroSynapse):
    def __repr__(self) -> str:  # Nengo names signals after it, and printing every filter is slow
        return f"{self.size_out} synapses"


@lru_cache(maxsize=16)
def _synapses(chip: Mismatch, tau: float, neurons: int, pool: int, dt: float) -> HeteroSynapse:
    """A pool's synapses. Trials share them, and making them takes longer than a trial does."""
    rows = chip.sample(tau, neurons, pool)
    bank = [PulseDoubleExp(tau1, tau2, width, height, dt) for tau1, tau2, width, height in rows]
    return _Bank(bank, dt, elementwise=True)


def run(network: nengo.Network, duration: float, dt: float, chip: Mismatch) -> list[np.ndarray]:
    """Adapt `network` in place, run it, and return the data of each of its `all_probes`."""
    incoming = defaultdict(list)
    for connection in network.all_connections:
        if isinstance(connection.post_obj, nengo.ensemble.Neurons):
            raise BuildError(f"{connection}: Braindrop has no direct connections to neurons")
        if isinstance(connection.post_obj, nengo.Ensemble):
            incoming[connection.post_obj].append(connection)
    replaced = [c for connections in incoming.values() for c in connections]
    for probe in network.all_probes:
        if probe.obj in replaced or (probe.obj in incoming and probe.attr == "input"):
            raise BuildError(
                "The model of Braindrop cannot probe a connection into a pool, or a pool's input, "
                f"because each neuron filters its own input. Remove {probe}, or connect the same "
                "source to a node and probe that node."
            )
    for decoded in (*network.all_connections, *network.all_probes):
        if isinstance(decoded.solver, LstsqL2):
            decoded.solver = CompactLstsqL2(reg=decoded.solver.reg)
    rewiring.keep_seeds(network)
    rng = np.random.RandomState(network.seed)
    with network:
        # Each pool's synapses are driven from nodes. Without compensation, one node sums the
        # pool's inputs. With it, three nodes hold x and its first two derivatives.
        size = 3 if chip.compensate else 1
        drives = {
            pool: [nengo.Node(size_in=pool.dimensions) for _ in range(size)] for pool in incoming
        }
        for index, (pool, connections) in enumerate(incoming.items()):
            tau = rewiring.time_constant(connections)
            rewiring.remove(network, connections)
            transform = _fix_encoders(pool, rng)
            if chip.compensate:
                _differentiate(pool, connections, drives, tau, dt)
                coefficients = pulse_coefficients(*chip.sample(tau, pool.n_neurons, index).T)
                transform = mismatch_transform(coefficients, transform)
            else:
                for connection in connections:
                    rewiring.redirect(connection, drives[pool][0][connection.post_slice])
            synapses = _synapses(chip, tau, pool.n_neurons, index, dt)
            nengo.Connection(
                _stack(drives[pool]), pool.neurons, transform=transform, synapse=synapses
            )
    sim = simulate(network, duration, dt=dt)
    return [sim.data[probe] for probe in network.all_probes]


def _fix_encoders(pool: nengo.Ensemble, rng: np.random.RandomState) -> np.ndarray:
    """Draw the pool's encoders, which act before the synapses. Return them over the radius."""
    encoders = np.array(get_samples(pool.encoders, pool.n_neurons, pool.dimensions, rng), float)
    if pool.normalize_encoders:
        encoders /= np.linalg.norm(encoders, axis=1, keepdims=True)
    pool.encoders = encoders
    return encoders / pool.radius


def _stack(nodes: list[nengo.Node]) -> nengo.Node:
    size = nodes[0].size_in
    stacked = nengo.Node(size_in=size * len(nodes))
    for i, node in enumerate(nodes):
        nengo.Connection(node, stacked[i * size : (i + 1) * size], synapse=None)
    return stacked


def _differentiate(
    pool: nengo.Ensemble, connections: list[nengo.Connection], drives: Any, tau: float, dt: float
) -> None:
    """Recover the derivatives of x from its connections, whose sum is x + tau x' (Eq. 5.31)."""
    x, velocity, acceleration = drives[pool]
    # With the decoders of the pool's own recurrence, x cancels exactly.
    solver = next((c.solver for c in connections if c.pre_obj is pool), CompactLstsqL2())
    nengo.Connection(pool, x, synapse=None, solver=solver)
    nengo.Connection(x, velocity, transform=-1 / tau, synapse=None)
    nengo.Connection(velocity, acceleration, transform=-1 / tau, synapse=None)
    for connection in connections:
        pre, part = connection.pre_obj, connection.post_slice
        rewiring.redirect(connection, velocity[part], 1 / tau)
        if isinstance(pre, nengo.Node):
            change = rewiring.redirect(connection, acceleration[part], 1 / tau)
            change.synapse = LinearSystem(([1, -1], [dt, 0]), analog=False)
        elif connection.function is None and pre in drives:
            transform = rewiring.weights(connection) / tau
            source = drives[pre][1][connection.pre_slice]
            nengo.Connection(source, acceleration[part], transform=transform, synapse=None)
        else:
            raise BuildError(
                f"{connection}: compensation needs its derivative, so it must come from a node, "
                "or be linear in the state of a pool that has an input"
            )

"""Errors and warnings for the networks that Loihi would otherwise run wrongly in silence."""

import warnings
from typing import Any

import nengo
import numpy as np
from nengo.dists import Uniform, get_samples
from nengo.exceptions import BuildError
from nengo.solvers import NoSolver

from spikedyn.hardware import capacity, rewiring
from spikedyn.hardware.loihi.inputs import INPUT_TAU

_KEYS = ("max_rates", "intercepts")
_PROBEABLE = ("decoded_output", "output", "spikes", "input", "voltage")
_TUNING = "max_rates=Uniform(100, 120), intercepts=Uniform(-1, 0.5)"


def _warn(message: str) -> None:
    warnings.warn(message, stacklevel=3)


def retune(copy: nengo.Network, original: nengo.Network) -> None:
    """Replace Nengo's default tuning curves by nengo-loihi's, and warn of other steep ones.

    A pool whose weights are given neuron by neuron keeps its tuning, since the weights assume it.
    """
    ends = [end for c in copy.all_connections for end in (c.pre_obj, c.post_obj)]
    fixed = {end.ensemble for end in ends if isinstance(end, nengo.ensemble.Neurons)}
    fixed |= {c.pre_obj for c in copy.all_connections if isinstance(c.solver, NoSolver)}
    retuned, steep = [], []
    for pool, given in zip(copy.all_ensembles, original.all_ensembles, strict=True):
        if not rewiring.pool(pool):
            continue
        defaults = (getattr(given, key) is getattr(nengo.Ensemble, key).default for key in _KEYS)
        if all(defaults) and pool.gain is None and pool not in fixed:
            pool.max_rates, pool.intercepts = Uniform(100, 120), Uniform(-1, 0.5)
            retuned.append(pool)
        elif _is_steep(pool):
            steep.append(pool)
    cause = "is too steep for Loihi's 8-bit weights, and a recurrent pool would lose its state"
    if retuned:
        _warn(f"{_some(retuned)}: Nengo's default tuning {cause}. Using {_TUNING}; set those.")
    if steep:
        _warn(f"{_some(steep)}: the tuning {cause}. Use lower values, such as {_TUNING}.")


def _is_steep(pool: nengo.Ensemble) -> bool:
    """The steepest neuron sets the scale of all the pool's weights. The limits are empirical."""
    rng = np.random.RandomState(0)
    given = pool.gain is not None and pool.bias is not None
    keys = ("gain", "bias") if given else _KEYS
    tuning = [get_samples(getattr(pool, key), pool.n_neurons, rng=rng) for key in keys]
    if np.max(pool.neuron_type.rates(1, *tuning) if given else tuning[0]) > 200:
        return True
    gain, _ = tuning if given else pool.neuron_type.gain_bias(*tuning)
    return bool(gain.max() > 5 * np.median(gain))


def _some(pools: list[nengo.Ensemble]) -> str:
    return f"{pools[0]}" + (f" and {len(pools) - 1} more" if pools[1:] else "")


def require_open_loop(network: nengo.Network) -> None:
    """Refuse what needs the host and the chip to exchange values at every step."""
    fed = rewiring.fed_by_neurons(network)
    for c in network.all_connections:
        if c.learning_rule_type is not None:
            raise BuildError(f"{c}: cannot learn on this backend")
        if c.pre_obj in fed and not rewiring.pool(c.pre_obj) and rewiring.pool(c.post_obj):
            raise BuildError(
                f"{c}: inputs to the chip are computed ahead, so they cannot depend on a "
                "pool. Decode the function from that pool instead."
            )


def require_probeable(network: nengo.Network) -> None:
    """Refuse probes of values that no part of the chip holds."""
    for probe in network.all_probes:
        if isinstance(probe.obj, nengo.Connection | nengo.connection.LearningRule):
            raise BuildError(
                f"Loihi cannot probe a connection or its learning rule, so remove {probe}. To see "
                "the value that a connection carries, connect its source to a node with the same "
                "function, transform and synapse, and probe that node."
            )
        if rewiring.pool(probe.obj) and probe.attr not in _PROBEABLE:
            raise BuildError(
                f"Loihi cannot probe '{probe.attr}', so remove {probe}. It can probe a pool's "
                "decoded output, and its neurons' output, input and voltage."
            )


def warn_of_raw_probes(network: nengo.Network) -> None:
    """Warn of probes whose data are the chip's integers, and not in Nengo's units."""
    for probe in network.all_probes:
        if rewiring.pool(probe.obj) and probe.attr in ("input", "voltage"):
            _warn(
                f"{probe}: Loihi reports '{probe.attr}' for each neuron in its own integer units, "
                "not in Nengo's. Probe the decoded output or the spikes to compare with a CPU."
            )


def require_a_core_each(network: nengo.Network) -> None:
    """Refuse a pool that does not fit on a core. Building a huge one would exhaust the memory."""
    for pool in filter(rewiring.pool, network.all_ensembles):
        incoming = [c for c in network.all_connections if c.post_obj is pool]
        axons = sum(c.pre_obj.n_neurons for c in incoming if c.solver.weights)
        # All inputs from nodes share two axons for each dimension, one for each sign.
        axons += 2 * pool.dimensions * any(isinstance(c.pre_obj, nengo.Node) for c in incoming)
        if reason := capacity.core_overflow(pool.n_neurons, axons):
            raise BuildError(f"{pool} is {reason}. {capacity.REMEDY}")


def pool_time_constants(network: nengo.Network, dt: float) -> dict[Any, float]:
    """The time constant of each pool's synapse on the chip.

    A pool on Loihi has one synapse for all of its inputs, and takes the slowest of those given.
    """
    taus = {}
    for pool in network.all_ensembles:
        incoming = [c for c in network.all_connections if rewiring.pool(c.post_obj) is pool]
        asked = {c: _time_constant(c) for c in incoming if rewiring.pool(c.pre_obj)}
        # Inputs from the host and from interneurons arrive through a synapse of INPUT_TAU.
        relayed = [c for c in asked if c.post_obj is pool and not c.solver.weights]
        direct = {c: tau for c, tau in asked.items() if c not in relayed}
        least = INPUT_TAU * (len(direct) < len(incoming))
        taus[pool] = tau = max([least, *direct.values()])
        for c, own in asked.items():
            # A connection that is unfiltered or relayed may gain up to INPUT_TAU with no warning.
            met = own and c in direct
            if tau > (own * 1.001 if met else INPUT_TAU):
                _warn(
                    f"{c}: a pool on Loihi has one synapse for all that it receives, so this one "
                    f"of {own:g} s is {'replaced' if c in direct else 'followed'} by {tau:g} s. "
                    f"Give the connections into {pool} one synapse, or use separate pools."
                )
        decay = 4096 * -np.expm1(-dt / tau) if tau else 1
        if abs(max(1, round(decay)) / decay - 1) > 0.05:
            _warn(
                f"{pool}: Loihi rounds the synapse of {tau:g} s to one of "
                f"{4096 * dt / max(1, round(decay)):.3g} s. Use that, or a shorter one."
            )
    return taus


def _time_constant(connection: nengo.Connection) -> float:
    if not isinstance(connection.synapse, nengo.Lowpass | None):
        raise BuildError(f"{connection}: needs a lowpass synapse, got {connection.synapse}")
    return rewiring.lowpass_tau(connection.synapse)

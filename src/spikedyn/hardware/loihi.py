"""Running a network on Loihi or its emulator, through nengo-loihi (thesis chapter 7)."""

import warnings
from math import ceil
from typing import Any

import nengo
import numpy as np
from nengo.exceptions import BuildError
from nengo.solvers import LstsqL2

from spikedyn.engine.running import simulate
from spikedyn.hardware import capacity, loihi_import, loihi_routing, rewiring

_REMEDY = "Use fewer neurons in each pool, or fewer connections into it."
# Every build of an ordinary network draws these. They describe the chip, and have no remedy.
_EXPECTED = (
    "NengoLoihi does not support initial values",
    r"Lost \d+ extra bits in weight rounding",
    "tau_s is currently 0.005,",  # an input's own filter gives way to the pool's
    r"tau_s is already set to [\d.]+, which is larger than 0.005",
)


def run(
    network: nengo.Network, duration: float, dt: float, *, chip: bool, prepare_inputs: bool
) -> list[np.ndarray]:
    """Adapt `network` in place, run it, and return the data of each of its `all_probes`."""
    _unfactor_weights(network)
    _require_a_core_each(network)
    for connection in network.all_connections:
        if tau := rewiring.lowpass_tau(connection.synapse):
            connection.synapse = nengo.Lowpass(tau)  # the only class that nengo-loihi knows
    nengo_loihi = loihi_import.load(chip)
    model = nengo_loihi.builder.Model(dt=dt)
    if prepare_inputs:
        _move_input_synapses(network, model, duration)
        _mix_spike_generators(model, np.random.default_rng(network.seed))
    with _build(nengo_loihi, network, model, chip) as sim:
        if not chip:
            loihi_routing.accelerate(sim.sims["emulator"])
        sim.run(duration)
    return [sim.data[probe] for probe in network.all_probes]


def _unfactor_weights(network: nengo.Network) -> None:
    """Connect pools neuron to neuron. Otherwise the value is re-encoded by noisy interneurons."""
    for connection in network.all_connections:
        ends = (connection.pre_obj, connection.post_obj)
        between_pools = all(isinstance(end, nengo.Ensemble) for end in ends)
        if between_pools and isinstance(connection.solver, LstsqL2):
            connection.solver = LstsqL2(weights=True, reg=connection.solver.reg)


def _require_a_core_each(network: nengo.Network) -> None:
    """Checked before the build, which for a huge pool would first run out of memory."""
    for pool in network.all_ensembles:
        incoming = [c for c in network.all_connections if c.post_obj is pool]
        axons = sum(c.pre_obj.n_neurons for c in incoming if c.solver.weights)
        # All inputs from nodes share two axons for each dimension, one for each sign.
        axons += 2 * pool.dimensions * any(isinstance(c.pre_obj, nengo.Node) for c in incoming)
        if reason := capacity.core_overflow(pool.n_neurons, axons):
            raise BuildError(f"{pool} is {reason}. {_REMEDY}")


def _move_input_synapses(network: nengo.Network, model: Any, duration: float) -> None:
    """Filter inputs once, on the chip, and share each among enough spike generators.

    nengo-loihi filters on the host and then again on the chip, and a generator saturates at ±1.
    """
    inputs = [
        connection
        for connection in network.all_connections
        if isinstance(connection.pre_obj, nengo.Node)
        and not connection.pre_obj.size_in
        and isinstance(connection.post_obj, nengo.Ensemble)
    ]
    if not inputs:
        return
    model.decode_tau = rewiring.time_constant(inputs)
    rewiring.remove(network, inputs)
    for connection in inputs:
        parts = max(1, ceil(_peak(connection, duration, model.dt) / connection.post_obj.radius))
        with network:
            for _ in range(parts):
                rewiring.redirect(connection, connection.post, 1 / parts)


def _peak(connection: nengo.Connection, duration: float, dt: float) -> float:
    """The largest value that an input will send."""
    with nengo.Network(seed=0) as host:
        host.add(connection.pre_obj)
        sink = nengo.Node(size_in=connection.size_out)
        rewiring.redirect(connection, sink)
        probe = nengo.Probe(sink)
    return float(np.abs(simulate(host, duration, dt=dt).data[probe]).max())


def _mix_spike_generators(model: Any, rng: np.random.Generator) -> None:
    """Start the generators at uniform voltages, as Theorem 3.2.1 asks, and not all at zero."""
    synchronous = model.node_neurons.get_ensemble

    def mixed(*args: Any, **kwargs: Any) -> nengo.Ensemble:
        generator = synchronous(*args, **kwargs)
        voltage = rng.random(generator.n_neurons)
        generator.neuron_type = nengo.SpikingRectifiedLinear(initial_state={"voltage": voltage})
        return generator

    model.node_neurons.get_ensemble = mixed


def _build(nengo_loihi: Any, network: nengo.Network, model: Any, chip: bool) -> Any:
    # Left to itself, nengo-loihi would pick the chip whenever NxSDK imports.
    target = "loihi" if chip else "sim"
    # The emulator fills integer arrays with NaN, and then overwrites them.
    with warnings.catch_warnings(), np.errstate(invalid="ignore"):
        for message in _EXPECTED:
            warnings.filterwarnings("ignore", message)
        try:
            return nengo_loihi.Simulator(
                network, dt=model.dt, model=model, precompute=True, target=target
            )
        except BuildError as error:
            if "exceeded max" not in str(error):
                raise
            raise BuildError(f"A pool is too large for a Loihi core: {error}. {_REMEDY}") from error

from typing import NamedTuple

import nengo
import numpy as np
from nengo.dists import CosineSimilarity, Distribution, Uniform, UniformHypersphere
from nengo.neurons import NeuronType
from nengo.utils.ensemble import tuning_curves
from nengo.utils.numpy import rms

from spikedyn.engine.running import simulate, simulator
from spikedyn.experiments.chapter_3.scaling.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.networks.network import Network
from spikedyn.solvers import CompactLstsqL2

RATE = nengo.LIFRate()
# The laws assume uniform ISI positions. These neurons keep them uniform under any input, which
# LIF neurons do not.
SPIKING = nengo.RegularSpiking(RATE)


class Design(NamedTuple):
    """The values that one network of a sweep is built with."""

    network: str
    neurons: int
    tau: float
    theta: float
    dimensions: int
    intercepts: Distribution
    max_rates: Distribution


def sweep(p: Params, trial: Trial) -> Tables:
    """Measure one network's error, with one variable moved from its usual value."""
    name, varied, value = (trial.condition[key] for key in ("network", "varied", "value"))
    rates = p.slow_rates if name == "feedforward_slow" else p.max_rates
    design = Design(name, p.neurons, p.tau, p.theta, 1, Uniform(*p.intercepts), Uniform(*rates))
    design = design._replace(
        **{varied: round(value) if varied in ("neurons", "dimensions") else value}
    )
    error = _distortion(design, trial) if name == "static" else _noise(p, design, trial)
    if varied != "dimensions":
        return {"errors": {"rmse": error}}
    # Gosmann (2018) derives the law in dimensions for these intercepts. With them, the share of
    # the ball in which a neuron fires is uniformly distributed, whatever the dimension.
    design = design._replace(intercepts=CosineSimilarity(design.dimensions + 2))
    cosine = {"network": "feedforward_cosine", "rmse": _noise(p, design, trial)}
    return {"errors": {"rmse": error}, "cosine_errors": cosine}


def population(design: Design, neuron_type: NeuronType, seed: int) -> nengo.Ensemble:
    """An ensemble whose tuning curves depend on the design and the seed, but not on its type."""
    return nengo.Ensemble(
        design.neurons,
        design.dimensions,
        neuron_type=neuron_type,
        intercepts=design.intercepts,
        max_rates=design.max_rates,
        seed=seed,
    )


def _distortion(design: Design, trial: Trial) -> float:
    """The RMS error of the decoded identity, without spikes."""
    with Network(seed=trial.seed) as network:
        x = population(design, RATE, trial.seed)
        readout = nengo.Connection(x, nengo.Node(size_in=1), solver=CompactLstsqL2())
    with simulator(network, engine=trial.backend) as sim:
        points, rates = tuning_curves(x, sim, np.linspace(-1, 1, 1001)[:, None])
        return rms(rates @ sim.data[readout].weights.T - points)


def _noise(p: Params, design: Design, trial: Trial) -> float:
    """The RMS distance between a network and its non-spiking copy, under a constant input."""
    rng = np.random.RandomState(trial.shared_seed("input", trial.index))
    u = p.magnitude * UniformHypersphere(surface=True).sample(1, design.dimensions, rng)[0]
    with Network(seed=trial.seed) as network:
        stimulus = nengo.Node(nengo.processes.PresentInput([u], p.duration))
        spiking, rate = (_probe(design, stimulus, kind, trial) for kind in (SPIKING, RATE))
    sim = simulate(network, p.duration, engine=trial.backend, dt=p.dt)
    noise = (sim.data[spiking] - sim.data[rate])[round(p.discard / p.dt) :]
    return rms(np.linalg.norm(noise, axis=1))


def _probe(design: Design, stimulus: nengo.Node, kind: NeuronType, trial: Trial) -> nengo.Probe:
    """Add the network, and probe the postsynaptic current that carries its result."""
    solver, ratio = CompactLstsqL2(), design.tau / design.theta
    x = population(design, kind, trial.seed)
    if design.network == "recurrent":
        nengo.Connection(stimulus, x, transform=ratio, synapse=design.tau)
    else:
        nengo.Connection(stimulus, x, synapse=None)
        if design.network != "recurrent_input":
            return nengo.Probe(x, synapse=design.tau, solver=solver)
        # The recurrent population does not spike, so all of its noise comes from its input.
        source, x = x, population(design, RATE, trial.shared_seed("state", trial.index))
        nengo.Connection(source, x, transform=ratio, synapse=design.tau, solver=solver)
    # Principle 3 for theta dx/dt = u - x.
    nengo.Connection(x, x, transform=1 - ratio, synapse=design.tau, solver=solver)
    return nengo.Probe(x, "input")

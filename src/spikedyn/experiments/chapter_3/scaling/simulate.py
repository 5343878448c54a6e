from typing import Any, NamedTuple

import nengo
import numpy as np
from nengo.dists import Choice, Uniform, UniformHypersphere
from nengo.utils.ensemble import tuning_curves
from nengo.utils.numpy import rms

from spikedyn.engine.running import simulate, simulator
from spikedyn.experiments.chapter_3.scaling.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.networks.network import Network
from spikedyn.solvers import CompactLstsqL2

RATE = nengo.LIFRate()
# The laws assume uniform ISI positions. These keep theirs under any input; LIF neurons do not.
SPIKING = nengo.RegularSpiking(RATE)


class _Design(NamedTuple):
    network: str
    neurons: int
    tau: float
    theta: float
    dimensions: int
    intercepts: tuple[float, float]
    max_rates: tuple[float, float]
    control: str

    def ensemble(self, spiking: bool, seed: int) -> nengo.Ensemble:
        tuning: dict[str, Any] = {
            "neuron_type": SPIKING,
            "intercepts": Uniform(*self.intercepts),
            "max_rates": Uniform(*self.max_rates),
        }
        if self.control == "poisson":
            tuning["neuron_type"] = nengo.PoissonSpiking(RATE)
        if self.control == "clones":
            tuning = {
                "neuron_type": nengo.RegularSpiking(RATE, initial_state={"voltage": Choice([0])}),
                "intercepts": Choice([-0.9]),
                "max_rates": Choice([self.max_rates[1]]),
                "encoders": Choice([np.ones(self.dimensions)]),
            }
        if not spiking:
            tuning["neuron_type"] = RATE
        return nengo.Ensemble(self.neurons, self.dimensions, seed=seed, **tuning)


def sweep(p: Params, trial: Trial) -> Tables:
    """Measure one network's error, with one variable moved from its usual value."""
    name, varied, value = (trial.condition[key] for key in ("network", "varied", "value"))
    rates = p.slow_rates if name == "feedforward_slow" else p.max_rates
    design = _Design(name, p.neurons, p.tau, p.theta, 1, p.intercepts, rates, trial.control)
    design = design._replace(
        **{varied: round(value) if varied in ("neurons", "dimensions") else value}
    )
    error = _distortion(design, trial) if name == "static" else _noise(p, design, trial)
    return {"errors": {"rmse": error}}


def _distortion(design: _Design, trial: Trial) -> float:
    """The RMS error of the decoded identity, without spikes."""
    with Network(seed=trial.seed) as network:
        x = design.ensemble(False, trial.seed)
        readout = nengo.Connection(x, nengo.Node(size_in=1), solver=CompactLstsqL2())
    with simulator(network, engine=trial.backend) as sim:
        points, rates = tuning_curves(x, sim, np.linspace(-1, 1, 1001)[:, None])
        return rms(rates @ sim.data[readout].weights.T - points)


def _noise(p: Params, design: _Design, trial: Trial) -> float:
    """The RMS distance between a network and its non-spiking copy, under a constant input."""
    rng = np.random.RandomState(trial.shared_seed("input", trial.index))
    u = p.magnitude * UniformHypersphere(surface=True).sample(1, design.dimensions, rng)[0]
    with Network(seed=trial.seed) as network:
        stimulus = nengo.Node(nengo.processes.PresentInput([u], p.duration))
        spiking, rate = (_probe(design, stimulus, kind, trial) for kind in (True, False))
    sim = simulate(network, p.duration, engine=trial.backend, dt=p.dt)
    noise = (sim.data[spiking] - sim.data[rate])[round(p.discard / p.dt) :]
    return rms(np.linalg.norm(noise, axis=1))


def _probe(design: _Design, stimulus: nengo.Node, spiking: bool, trial: Trial) -> nengo.Probe:
    """Add the network, and probe the postsynaptic current that carries its result."""
    solver, ratio = CompactLstsqL2(), design.tau / design.theta
    x = design.ensemble(spiking, trial.seed)
    if design.network == "recurrent":
        nengo.Connection(stimulus, x, transform=ratio, synapse=design.tau)
    else:
        nengo.Connection(stimulus, x, synapse=None)
        if design.network != "recurrent_input":
            return nengo.Probe(x, synapse=design.tau, solver=solver)
        source, x = x, design.ensemble(False, trial.shared_seed("state", trial.index))
        nengo.Connection(source, x, transform=ratio, synapse=design.tau, solver=solver)
    # Principle 3 for theta dx/dt = u - x.
    nengo.Connection(x, x, transform=1 - ratio, synapse=design.tau, solver=solver)
    return nengo.Probe(x, "input")

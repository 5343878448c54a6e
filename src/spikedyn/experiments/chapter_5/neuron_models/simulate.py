import nengo
import numpy as np
from nengo.dists import Uniform
from nengo.utils.numpy import rms

from spikedyn.engine.running import playback, simulate, simulator
from spikedyn.experiments.chapter_5.neuron_models.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.networks.network import Network
from spikedyn.neurons import cancel_adaptation, init_lif
from spikedyn.signal import nrmse
from spikedyn.solvers import CompactLstsqL2

NEURON_TYPES = {
    "poisson": nengo.PoissonSpiking(nengo.LIFRate()),
    "non_leaky": nengo.SpikingRectifiedLinear(),  # starts mixed: its voltages are uniform
    "adaptive": nengo.AdaptiveLIF(),
    "regular": nengo.LIF(),
}
_LEAK_SWAPPED = {"poisson": "regular", "non_leaky": "regular", "regular": "non_leaky"}


def sines(params: Params, trial: Trial) -> Tables:
    """Encode one period of a sine, with time scaled to its frequency (Figures 5.4 and 5.5)."""
    p, period = params.sines, 1 / trial.condition["frequency"]
    dt, tau = period / p.steps, period * p.tau_periods
    u = np.sin(2 * np.pi * np.arange(1, p.steps + 1) / p.steps)
    model = trial.condition["model"]
    if trial.control == "leak_swapped":
        model = _LEAK_SWAPPED.get(model, model)
    with Network(seed=trial.seed) as network:
        stimulus = nengo.Node(playback(u, dt))
        x = nengo.Ensemble(
            trial.condition["neurons"],
            1,
            neuron_type=NEURON_TYPES[model],
            intercepts=Uniform(*p.intercepts),
            max_rates=Uniform(*p.max_rates),
        )
        nengo.Connection(stimulus, x, synapse=None)
        decoded = nengo.Probe(x, synapse=tau, solver=CompactLstsqL2())
        ideal = nengo.Probe(stimulus, synapse=tau)
    with simulator(network, engine=trial.backend, dt=dt) as sim:
        if isinstance(x.neuron_type, nengo.LIF):
            init_lif(sim, x)
        sim.run_steps(p.steps)
    return {"sines": {"rmse": rms(sim.data[decoded] - sim.data[ideal])}}


def adaptation(params: Params, trial: Trial) -> Tables:
    """Integrate with one set of neurons: plain, adapting, and adapting with autapses."""
    p = params.adaptation
    u = np.repeat(p.inputs, round(p.hold / p.dt))
    adaptive = nengo.AdaptiveLIF(tau_n=p.tau_adapt, inc_n=p.increment)
    kinds = {"regular": nengo.LIF(), "adaptive": adaptive, "cancelled": adaptive}
    with Network(seed=trial.seed) as network:
        stimulus, probes = nengo.Node(playback(u, p.dt)), {}
        for name, kind in kinds.items():
            x = nengo.Ensemble(p.neurons, 1, neuron_type=kind, seed=trial.seed)
            nengo.Connection(stimulus, x, transform=p.tau, synapse=p.tau)
            nengo.Connection(x, x, synapse=p.tau, solver=CompactLstsqL2())
            if name == "cancelled":
                cancel_adaptation(x)
            probes[name] = nengo.Probe(x, "input")
    sim = simulate(network, len(u) * p.dt, engine=trial.backend, dt=p.dt)
    ideal = (np.cumsum(u) - u) * p.dt
    states = {name: sim.data[probe][:, 0] for name, probe in probes.items()}
    traces = {"time": sim.trange(), "ideal": ideal, **states}
    return {
        "integrators": [{"model": name, "nrmse": nrmse(x, ideal)} for name, x in states.items()],
        "integrator_traces": None if trial.index else traces,
    }

from pkgutil import resolve_name

import nengo
import numpy as np
from nengo.dists import Uniform
from nengo.utils.numpy import rms

from spikedyn.engine.running import playback, simulate, simulator
from spikedyn.experiments.chapter_5.neuron_models.params import NeuronModel, Params
from spikedyn.kit import ConfigError, Tables, Trial
from spikedyn.networks.network import Network
from spikedyn.neurons import cancel_adaptation, init_lif
from spikedyn.signal import nrmse
from spikedyn.solvers import CompactLstsqL2


def neuron_type(model: NeuronModel) -> nengo.neurons.NeuronType:
    """The Nengo neuron type that a model of `params.MODELS` or of the config describes."""
    try:
        base = [resolve_name(model.base)()] if model.base else []
        return resolve_name(model.type)(*base, **model.arguments)
    except (ImportError, AttributeError, TypeError, ValueError) as error:
        raise ConfigError(
            f"neuron_models.sines.added_models: cannot make {model.label!r} ({error}); "
            "check its type, base and arguments"
        ) from error


def sines(params: Params, trial: Trial) -> Tables:
    """Encode one period of a sine, with time scaled to its frequency (Figures 5.4 and 5.5)."""
    p, frequency, neurons = params.sines, trial.condition["frequency"], trial.condition["neurons"]
    dt, tau = 1 / frequency / p.steps, p.tau_periods / frequency
    u = np.sin(2 * np.pi * np.arange(1, p.steps + 1) / p.steps)
    # As in the author's program, every neuron type gets the same seed, and so the same encoders,
    # intercepts and maximum rates.
    with Network(seed=trial.shared_seed(frequency, neurons, trial.index)) as network:
        stimulus = nengo.Node(playback(u, dt))
        x = nengo.Ensemble(
            neurons,
            1,
            neuron_type=neuron_type(p.models[trial.condition["model"]]),
            intercepts=Uniform(*p.intercepts),
            max_rates=Uniform(*p.max_rates),
        )
        nengo.Connection(stimulus, x, synapse=None)
        decoded = nengo.Probe(x, synapse=tau, solver=CompactLstsqL2())
        ideal = nengo.Probe(stimulus, synapse=tau)
    with simulator(network, engine=trial.backend, dt=dt) as sim:
        # Nengo starts voltages uniformly, which mixes non-leaky neurons but not leaky ones.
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

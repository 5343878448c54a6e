from typing import Any

import nengo
import numpy as np
from nengo.solvers import LstsqL2

from spikedyn.experiments.chapter_6.force_oscillation.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.networks import Force, FullForce, NoForce
from spikedyn.neurons import Tanh
from spikedyn.signal import nrmse, shift
from spikedyn.synapses import Bandpass

NETWORKS = {"classic_force": Force, "full_force": FullForce, "no_force": NoForce}
NEURONS = {"rate": Tanh(), "spiking": nengo.LIF()}


def learn(p: Params, trial: Trial) -> Tables:
    """Learn to ring after each impulse, then do so for impulses at new times.

    All methods and neurons of a trial share its input and its random weights.
    """
    split = round(p.train / p.dt)
    u = impulses(p, split + round(p.test / p.dt), trial.shared_seed("input", trial.index))
    target = ringing(p, u)

    method = NETWORKS[trial.condition["method"]]
    network = method(
        p.n_neurons,
        tau=p.tau,
        gain=p.gain,
        input_gain=p.tau,  # a unit impulse then moves each neuron by up to 1
        learning_rate=p.learning_rate,
        neuron_type=NEURONS[trial.condition["neurons"]],
        dt=p.dt,
        seed=trial.shared_seed("weights", trial.index),
    )
    network.engine = trial.backend
    offline: dict[str, Any] = {} if method is Force else {"solver": LstsqL2(reg=p.reg)}
    network.train(u[:split], target[:split], **offline)
    y = network.run(u[split:])[:, 0]

    tables: dict[str, Any] = {"trials": {"nrmse": nrmse(y, target=target[split:])}}
    if trial.index == 0:
        t = np.arange(1, len(y) + 1) * p.dt
        traces = {"t": t, "input": u[split:], "target": target[split:], "output": y}
        tables["traces"] = {name: column.astype(np.float32) for name, column in traces.items()}
    return tables


def impulses(p: Params, steps: int, seed: int) -> np.ndarray:
    """Impulses of unit area at random gaps, so that no network can learn when the next is due."""
    rng, u, at = np.random.default_rng(seed), np.zeros(steps), 0
    while at < steps:
        u[at] = 1 / p.dt
        at += round(rng.uniform(p.shortest_gap, p.longest_gap) / p.dt)
    return u


def ringing(p: Params, u: np.ndarray) -> np.ndarray:
    """A resonator's response, scaled so that an impulse starts a sine of about unit amplitude."""
    response = Bandpass(p.frequency, p.quality).filt(u, dt=p.dt) / (2 * np.pi * p.frequency)
    return shift(response, 1)  # no network answers within the step, as `filt` does

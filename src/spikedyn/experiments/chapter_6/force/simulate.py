"""Delay band-limited noise by FORCE learning, and by the Delay Network (thesis 6.2.2).

The FORCE methods are in `spikedyn.networks.force`. Their weights are updated by recursive least
squares, in `spikedyn.networks.rls`.
"""

from typing import Any

import nengo
import numpy as np
from nengo.solvers import LstsqL2

from spikedyn.engine.running import playback, simulate
from spikedyn.experiments.chapter_6.activity import activity
from spikedyn.experiments.chapter_6.delay_params import NefValues
from spikedyn.experiments.chapter_6.delay_reservoir import delay_reservoir
from spikedyn.experiments.chapter_6.force.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.networks import Force, FullForce, NoForce
from spikedyn.signal import nrmse, shift, white_noise
from spikedyn.solvers.ridge import ridge
from spikedyn.synapses import LegendreDelay

NETWORKS = {
    "classic_force": Force,
    "full_force": FullForce,
    "no_force": NoForce,
    "no_recurrence": NoForce,
}


def sweep(p: Params, trial: Trial) -> Tables:
    """Delay the input by each theta with one method, and score the part after training.

    All methods and delays of a trial share its input and its random weights.
    """
    thetas = np.geomspace(p.shortest, p.longest, p.delays)
    steps = (thetas / p.dt + 1e-9).astype(int)
    split, seed = round(p.train / p.dt), trial.shared_seed("input", trial.index)
    duration = (split + round(p.test / p.dt)) * p.dt
    u = white_noise(duration, p.cutoff, dt=p.dt, rms=p.rms, seed=seed)

    if trial.condition["method"] in ("nef", "lowpass"):
        y = delay_systems(p, trial, u, thetas)[split:]
    elif trial.condition["method"] == "nef_tanh":
        y = delay_networks(p, trial, u, thetas, steps)
    else:
        # Delays that round down to the same number of steps are the same task.
        distinct, columns = np.unique(steps, return_inverse=True)
        y = learn(p, trial, u, distinct)[:, columns]
    errors = nrmse(y, target=delayed(u, steps)[split:], axis=0)
    return {"trials": {"theta": thetas, "delay_steps": steps, "nrmse": errors}}


def delayed(u: np.ndarray, steps: np.ndarray) -> np.ndarray:
    """The input delayed by each number of steps, a column for each."""
    return np.column_stack([shift(u, k) for k in steps])


def learn(p: Params, trial: Trial, u: np.ndarray, steps: np.ndarray) -> np.ndarray:
    """Train a FORCE network for each delay, and return the test outputs, a column for each."""
    name, split = trial.condition["method"], round(p.train / p.dt)
    method, targets, outputs = NETWORKS[name], delayed(u, steps)[:split], []
    offline: dict[str, Any] = {} if method is Force else {"solver": LstsqL2(reg=p.reg)}
    # No-FORCE's activities do not depend on the target, so one network serves every delay.
    tasks = [targets] if method is NoForce else np.hsplit(targets, len(steps))
    for target in tasks:
        network = method(
            p.n_neurons,
            size_out=target.shape[1],
            tau=p.tau,
            gain=0 if name == "no_recurrence" else p.gain,
            learning_rate=p.learning_rate,
            kick=0,
            dt=p.dt,
            seed=trial.shared_seed("weights", trial.index),
        )
        network.engine = trial.backend
        network.train(u[:split], target, **offline)
        outputs.append(network.run(u[split:]))
        trial.progress(len(outputs), len(tasks))
    return np.hstack(outputs)


def delay_systems(p: Params, trial: Trial, u: np.ndarray, thetas: np.ndarray) -> np.ndarray:
    """The thesis's "NEF": the output of the ideal linear system for each theta, without neurons.

    The baseline ``lowpass`` has a lowpass filter with the same mean lag in that system's place.
    """
    plain = trial.condition["method"] == "lowpass"
    systems = [nengo.Lowpass(theta) if plain else LegendreDelay(theta, p.order) for theta in thetas]
    with nengo.Network() as model:
        stimulus = nengo.Node(playback(u, p.dt))
        probes = [nengo.Probe(stimulus, synapse=system) for system in systems]
    sim = simulate(model, len(u) * p.dt, engine=trial.backend, dt=p.dt)
    return np.hstack([sim.data[probe] for probe in probes])


def delay_networks(
    p: Params, trial: Trial, u: np.ndarray, thetas: np.ndarray, steps: np.ndarray
) -> np.ndarray:
    """The test output of a DN of tanh units for each theta.

    It has FORCE's number of units, time constant and training data, and no-FORCE's readout.
    """
    h = NefValues(
        order=p.order,
        radius=1,
        tau_recurrent=p.tau,
        tau_readout=p.tau,
        reg_recurrent=p.reg,
        reg_readout=p.reg,
    )
    split, seed, outputs = round(p.train / p.dt), trial.shared_seed("weights", trial.index), []
    for theta, target in zip(thetas, delayed(u, steps).T, strict=True):
        network = delay_reservoir(theta, h, p.n_neurons, p.dt, seed, neuron_type=nengo.Tanh())
        rates = activity(network, u, p.dt, seed, trial.backend)
        outputs.append(rates[split:] @ ridge(rates[:split], target[:split], h.reg_readout))
    return np.column_stack(outputs)

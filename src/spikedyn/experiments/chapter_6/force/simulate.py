from functools import partial
from typing import Any

import nengo
import numpy as np
from nengo.exceptions import SimulationError
from nengo.solvers import LstsqL2

from spikedyn.engine.running import playback, simulate
from spikedyn.experiments.chapter_6.force.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.networks import Force, FullForce, NoForce
from spikedyn.networks.trainable import Trainable
from spikedyn.signal import nrmse, shift, white_noise
from spikedyn.synapses import LegendreDelay

NETWORKS = {"classic_force": Force, "full_force": FullForce, "no_force": NoForce}
WORTH_COMPILING = 10**8  # steps of training, times delays, times weights


def sweep(p: Params, trial: Trial) -> Tables:
    """Delay band-limited noise by each theta, with one method (Section 6.2.2).

    All methods and delays of a trial share its input and its random weights.
    """
    thetas = np.geomspace(p.shortest, p.longest, p.delays)
    steps = (thetas / p.dt + 1e-9).astype(int)
    if trial.control == "no_delay":
        steps[:] = 0
    split, seed = round(p.train / p.dt), trial.shared_seed("input", trial.index)
    duration = (split + round(p.test / p.dt)) * p.dt
    u = white_noise(duration, p.cutoff, dt=p.dt, rms=p.rms, seed=seed)

    if trial.condition["method"] == "nef":
        y = delay_systems(p, trial, u, thetas * (2 if trial.control == "wrong_theta" else 1))[
            split:
        ]
    else:
        # Delays that truncate to the same steps are the same task.
        distinct, columns = np.unique(steps, return_inverse=True)
        y = learn(p, trial, u, delayed(u, distinct)[:split])[:, columns]
    errors = nrmse(y, target=delayed(u, steps)[split:], axis=0)
    return {"trials": {"theta": thetas, "delay_steps": steps, "nrmse": errors}}


def delayed(u: np.ndarray, steps: np.ndarray) -> np.ndarray:
    """A column for each delay."""
    return np.column_stack([shift(u, k) for k in steps])


def delay_systems(p: Params, trial: Trial, u: np.ndarray, thetas: np.ndarray) -> np.ndarray:
    """The output of the ideal linear system for each theta, which need not be whole steps."""
    with nengo.Network() as model:
        stimulus = nengo.Node(playback(u, p.dt))
        probes = [nengo.Probe(stimulus, synapse=LegendreDelay(theta, p.order)) for theta in thetas]
    sim = simulate(model, len(u) * p.dt, engine=trial.backend, dt=p.dt)
    return np.hstack([sim.data[probe] for probe in probes])


def learn(p: Params, trial: Trial, u: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """Train for each column of `targets` while they last, and give the outputs after that."""
    method, split = NETWORKS[trial.condition["method"]], len(targets)
    offline: dict[str, Any] = {} if method is Force else {"solver": LstsqL2(reg=p.reg)}
    if trial.control == ("online_shuffled" if method is Force else "offline_shuffled"):
        targets = np.random.default_rng(trial.seed).permutation(targets)
    count, outputs = targets.shape[1], []
    small = targets.size * p.n_neurons**2 < WORTH_COMPILING
    # No-FORCE's activities do not depend on the target, so one run serves every delay.
    if method is NoForce or small or trial.backend != "compiled":
        size = count if method is NoForce else 1

        def run(task: np.ndarray) -> np.ndarray:
            network = _network(p, trial, size)
            network.train(u[:split], task, **offline)
            return network.run(u[split:])
    else:
        from spikedyn.experiments.chapter_6.force import together  # Numba is slow to load

        train: Any = together.force if method is Force else together.full_force
        run, size = partial(train, p, _network(p, trial, 1), u, **offline), together.group_size(p)
    for start in range(0, count, size):
        outputs.append(run(targets[:, start : start + size]))
        trial.progress(min(start + size, count), count)
    if not all(np.isfinite(output).all() for output in outputs):
        raise SimulationError(f"{method.__name__} diverged; lower learning_rate")
    return np.hstack(outputs)


def _network(p: Params, trial: Trial, size_out: int) -> Trainable:
    network = NETWORKS[trial.condition["method"]](
        p.n_neurons,
        size_out=size_out,
        tau=p.tau,
        gain=p.gain,
        learning_rate=p.learning_rate,
        kick=0,
        dt=p.dt,
        seed=trial.shared_seed("weights", trial.index),
    )
    network.engine = trial.backend
    return network

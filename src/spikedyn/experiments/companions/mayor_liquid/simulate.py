from dataclasses import replace

import nengo
import numpy as np
import pandas as pd
from scipy.signal import lfilter

from spikedyn.engine.running import playback, simulate
from spikedyn.experiments.companions.mayor_liquid.params import KERNELS, Params
from spikedyn.experiments.companions.mayor_liquid.task import Task, correlation
from spikedyn.kit import Tables, Trial
from spikedyn.networks import RollingWindow
from spikedyn.networks.liquid import Liquid, firing_statistics, linear_readout

EXAMPLE_SECONDS, EXAMPLE_SIGNALS = 1.0, 4


def _liquid(p: Params, trial: Trial) -> Liquid:
    return Liquid(
        **p.liquid.model_dump(),
        drive_rate=trial.condition["drive_rate"],
        dt=p.dt,
        seed=trial.shared_seed("liquid", trial.index),
    )


def _recall(p: Params, task: Task, potentials: np.ndarray, spikes: np.ndarray) -> pd.DataFrame:
    """Score readouts of the potentials, readouts of the filtered spikes, and the input itself."""
    filtered = lfilter([1], [1, -np.exp(-p.dt / p.readout_tau)], spikes, axis=0)
    outputs = {
        "potentials": task.read_out(potentials)[0],
        "spikes": task.read_out(filtered)[0],
        "input": task.present,
    }
    return pd.concat(task.score(output).assign(source=name) for name, output in outputs.items())


def readouts(p: Params, trial: Trial) -> Tables:
    """One liquid, under the inputs of each of Figures 2, 3 and 4."""
    liquid = _liquid(p, trial)
    return {
        **_streams(p, liquid, trial),
        "weights": _diffusion(p, liquid, trial),
        "shifts": _shifts(p, liquid, trial),
    }


def _streams(p: Params, liquid: Liquid, trial: Trial) -> Tables:
    """Recall many signals at once (Figure 2), and describe the firing with and without them."""
    task = Task(p, p.streams, trial, p.streams.signals)
    potentials, spikes = liquid.run(task.signals, seed=trial.seed)
    resting = replace(liquid, input_gain=0).run(
        task.signals[: task.train[0] + p.test_steps], seed=trial.seed
    )[1]
    tables = {
        "recall": _recall(p, task, potentials, spikes),
        "firing": [
            {"inputs": 0, **firing_statistics(resting[-p.test_steps :], p.dt)},
            {"inputs": p.streams.signals, **firing_statistics(spikes[task.test], p.dt)},
        ],
    }
    if trial.index == 0:
        shown = np.s_[
            : round(EXAMPLE_SECONDS / p.dt),
            p.streams.delays.index(p.streams.example_delay),
            :EXAMPLE_SIGNALS,
        ]
        output = task.read_out(potentials)[0][shown]
        step, signal = np.indices(output.shape).reshape(2, -1)
        tables["examples"] = {
            "time": np.float32(step * p.dt),
            "signal": signal,
            "target": np.float32(task.targets(task.test, task.delays)[shown].ravel()),
            "output": np.float32(output.ravel()),
        }
    return tables


def _diffusion(p: Params, liquid: Liquid, trial: Trial) -> list[dict[str, float]]:
    """Count each readout's largest weights in each signal's group of neurons (Figure 3)."""
    task = Task(p, p.diffusion, trial, p.diffusion.signals)
    weights = task.read_out(liquid.run(task.signals, seed=trial.seed)[0])[1]
    groups = liquid.groups(p.diffusion.signals)
    by_magnitude, by_value = (
        groups[np.argsort(-w, axis=0)[: p.diffusion.largest]] for w in (np.abs(weights), weights)
    )
    return [
        {
            "delay": delay,
            "signal": signal,
            "group": group,
            "by_magnitude": np.sum(by_magnitude[:, index, signal] == group),
            "by_value": np.sum(by_value[:, index, signal] == group),
        }
        for index, delay in enumerate(task.delays)
        for signal, group in np.ndindex(p.diffusion.signals, p.diffusion.signals)
    ]


def _shifts(p: Params, liquid: Liquid, trial: Trial) -> pd.DataFrame:
    """Correlate each readout with the input at every shift, not just its own delay (Figure 4)."""
    task = Task(p, p.shifts, trial)
    outputs = task.read_out(liquid.run(task.signals, seed=trial.seed)[0])[0]
    shifts = (np.arange(round(p.shifts.longest / p.dt) + 1) * p.dt).tolist()
    sources = [("potentials", delay, outputs[:, [i]]) for i, delay in enumerate(task.delays)]
    return pd.concat(
        task.score(output, shifts)
        .rename(columns={"delay": "shift"})
        .assign(source=name, delay=delay)
        for name, delay, output in [*sources, ("input", 0.0, task.present)]
    )


def kernels(p: Params, trial: Trial) -> Tables:
    """Fit SVRs and the linear readout to the same evenly spaced training steps (Figure 5)."""
    from sklearn.svm import SVR  # slow to import, and only this step needs it

    task, delay = Task(p, p.kernels, trial), [trial.condition["delay"]]
    seed = trial.shared_seed("drive", trial.index)  # one run of the liquid for every delay
    states = _liquid(p, trial).run(task.signals, seed=seed)[0]
    subsample = task.train[np.linspace(0, p.train_steps - 1, p.kernels.samples).astype(int)]
    # With this scale a state's squared norm is about 1, which is what the kernels assume.
    states -= states[subsample].mean(axis=0)
    states /= np.sqrt(states[subsample].var(axis=0).sum()) or 1

    outputs = {}
    for name, steps in (("least squares, all steps", task.train), ("least squares", subsample)):
        weights, offset = linear_readout(states[steps], task.targets(steps, delay)[:, 0, 0])
        outputs[name] = states[task.test] @ weights + offset
    for degree, name in enumerate(KERNELS, start=1):
        svr = SVR(
            kernel={"linear": "linear", "Gaussian": "rbf"}.get(name, "poly"),
            degree=degree,
            gamma=1,
            coef0=1,
            C=p.kernels.penalty,
            epsilon=p.kernels.epsilon,
            cache_size=1000,
        )
        svr.fit(states[subsample], task.targets(subsample, delay)[:, 0, 0])
        outputs[name] = svr.predict(states[task.test])
    target = task.targets(task.test, delay)[:, 0, 0]
    return {
        "kernels": [
            {"readout": name, "correlation": correlation(output, target)}
            for name, output in outputs.items()
        ]
    }


def delay_networks(p: Params, trial: Trial) -> Tables:
    """Figure 2's task and readouts, with the liquid's neurons shared among a DN per signal."""
    task, dn = Task(p, p.streams, trial, p.streams.signals), p.delay_networks
    sizes = np.bincount(np.arange(p.liquid.n_neurons) % p.streams.signals)
    probes = []
    with nengo.Network(seed=trial.seed) as network:
        stimulus = nengo.Node(playback(task.signals, p.dt))
        for signal, size in enumerate(sizes):
            window = RollingWindow(
                dn.theta,
                size,
                process=playback(task.signals[task.train, signal], p.dt),
                dimensions=dn.order,
                synapse=dn.synapse,
                input_synapse=dn.synapse,
                dt=p.dt,
            )
            nengo.Connection(stimulus[signal], window.input, synapse=None)
            probes.append([nengo.Probe(window.state.neurons, a) for a in ("voltage", "output")])
    sim = simulate(network, len(task.signals) * p.dt, engine=trial.backend, dt=p.dt)
    potentials, spikes = (
        np.hstack([sim.data[probe] for probe in kind]) for kind in zip(*probes, strict=True)
    )
    return {
        "recall": _recall(p, task, potentials, spikes > 0),
        "firing": {"inputs": p.streams.signals, **firing_statistics(spikes[task.test] > 0, p.dt)},
    }

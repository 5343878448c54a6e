from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import nengo
import numpy as np
import pandas as pd
from scipy.signal import lfilter

from spikedyn.engine.running import playback, simulate
from spikedyn.experiments.companions.mayor_liquid.measures import largest_gain
from spikedyn.experiments.companions.mayor_liquid.params import (
    KERNELS,
    LONG_DELAY,
    SHORT_DELAY,
    Params,
)
from spikedyn.experiments.companions.mayor_liquid.task import Task, correlation
from spikedyn.kit import Tables, Trial
from spikedyn.networks import RollingWindow
from spikedyn.networks.liquid import Liquid, firing_statistics, linear_readout
from spikedyn.solvers import SupportVectors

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
    trains = np.ascontiguousarray(spikes.T)  # SciPy filters rows much faster than columns
    filtered = lfilter([1], [1, -np.exp(-p.dt / p.readout_tau)], trains).T
    outputs = {
        "potentials": task.read_out(potentials)[0],
        "spikes": task.read_out(filtered)[0],
        "input": task.present,
    }
    return pd.concat(task.score(output).assign(source=name) for name, output in outputs.items())


def readouts(p: Params, trial: Trial) -> Tables:
    """Run one liquid on the inputs of each of Figures 2, 3 and 4."""
    liquid = _liquid(p, trial)
    return {
        **_streams(p, liquid, trial),
        "weights": _diffusion(p, liquid, trial, trial.seed),
        "shifts": _shifts(p, liquid, trial, trial.seed),
    }


def _streams(p: Params, liquid: Liquid, trial: Trial) -> Tables:
    """Recall many signals at once (Figure 2), and describe the firing with and without them."""
    task = Task(p, p.streams, trial, p.streams.signals)
    potentials, spikes = liquid.run(task.signals, seed=trial.seed)
    silence = np.zeros((task.train[0] + p.test_steps, 1))
    resting = liquid.run(silence, seed=trial.seed)[1][-p.test_steps :]
    # With the threshold out of reach nothing fires, and the potentials show the drive alone.
    free = replace(liquid, threshold=100 * liquid.threshold, connectivity=0)
    free_potential = np.median(free.run(silence, seed=trial.seed)[0].mean(axis=1))
    tables: dict[str, Any] = {
        "firing": [
            {"inputs": inputs, **firing_statistics(rows, p.dt), "free_potential": free_potential}
            for inputs, rows in ((0, resting), (p.streams.signals, spikes[task.test]))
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
    return {"recall": _recall(p, task, potentials, spikes), **tables}


def _diffusion(p: Params, liquid: Liquid, trial: Trial, drive_seed: int) -> list[dict[str, float]]:
    """Count each readout's largest weights in each signal's group of neurons (Figure 3)."""
    task = Task(p, p.diffusion, trial, p.diffusion.signals)
    weights = task.read_out(liquid.run(task.signals, seed=drive_seed)[0])[1]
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


def _shifts(p: Params, liquid: Liquid, trial: Trial, drive_seed: int) -> pd.DataFrame:
    """Correlate each readout with the input at every shift, not just its own delay (Figure 4)."""
    task = Task(p, p.shifts, trial)
    outputs = task.read_out(liquid.run(task.signals, seed=drive_seed)[0])[0]
    shifts = (np.arange(round(p.shifts.longest / p.dt) + 1) * p.dt).tolist()
    sources = [("potentials", delay, outputs[:, [i]]) for i, delay in enumerate(task.delays)]
    return pd.concat(
        task.score(output, shifts)
        .rename(columns={"delay": "shift"})
        .assign(source=name, delay=delay)
        for name, delay, output in [*sources, ("input", 0.0, task.present)]
    )


def survey(p: Params, trial: Trial) -> Tables:
    """Figures 2 and 3 on many more liquids, with only what the claims need."""
    return _survey(p, _liquid(p, trial), trial)


def rewired(p: Params, trial: Trial) -> Tables:
    """The survey's first liquids without connections, or with equal numbers of inputs."""
    changes: dict[str, Any] = {"none": {"connectivity": 0}, "fixed": {"wiring": "fixed"}}
    liquid = replace(_liquid(p, trial), **changes[trial.condition["wiring"]])
    shifts = _shifts(p, liquid, trial, trial.shared_seed("survey"))
    return {**_survey(p, liquid, trial), "shifts": shifts}


def _survey(p: Params, liquid: Liquid, trial: Trial) -> Tables:
    # Drawing the Poisson drive costs more than simulating, so all the liquids get the same one.
    # Each has its own connections and signals.
    drive_seed = trial.shared_seed("survey")
    task = Task(p, p.streams, trial, p.streams.signals)
    delays = [delay for delay in task.delays if delay in (SHORT_DELAY, LONG_DELAY)]
    potentials, _ = liquid.run(task.signals, seed=drive_seed)
    outputs = {"potentials": task.read_out(potentials, delays)[0], "input": task.present}
    scores = (task.score(output, delays).assign(source=name) for name, output in outputs.items())
    return {"recall": pd.concat(scores), "weights": _diffusion(p, liquid, trial, drive_seed)}


def kernels(p: Params, trial: Trial) -> Tables:
    """Compare support vector regression with the linear readout (Figure 5)."""
    return {"kernels": _compare(p, trial, trial.condition["delay"], p.kernels.samples, KERNELS)}


def other_samples(p: Params, trial: Trial) -> Tables:
    """Measure Figure 5's largest gains again on the same liquid, with another training set size.

    Only the kernel and delay that gained most at the stated drive are fitted, and those that
    gained most at this trial's drive.
    """
    first, samples = trial.inputs["kernels"], min(p.other_samples, p.train_steps)
    rates = p.drive_rates[0], trial.condition["drive_rate"]
    best = pd.concat(largest_gain(first[first.drive_rate == rate]) for rate in rates)
    scores = pd.concat(
        _compare(p, trial, delay, samples, rows.readout.unique()).assign(delay=delay)
        for delay, rows in best.groupby("delay")
    )
    return {"other_samples": scores.assign(samples=samples)}


def _compare(
    p: Params, trial: Trial, delay: float, samples: int, kernels: Sequence[str]
) -> pd.DataFrame:
    """Score SVRs and the linear readout, all fitted to the same evenly spaced training steps."""
    task = Task(p, p.kernels, trial)
    drive_seed = trial.shared_seed("drive", trial.index)  # the same for every delay
    states, _ = _liquid(p, trial).run(task.signals, seed=drive_seed)
    outputs = {"least squares, all steps": task.read_out(states, [delay])[0][:, 0, 0]}

    steps = task.train[np.linspace(0, p.train_steps - 1, samples).astype(int)]
    train, test, targets = states[steps], states[task.test], task.targets(steps, [delay])[:, 0, 0]
    del states
    # With this scale a state's squared norm is about 1, which is what the kernels assume.
    centre, scale = train.mean(axis=0), np.sqrt(train.var(axis=0).sum()) or 1
    train, test = (train - centre) / scale, (test - centre) / scale

    weights, offset = linear_readout(train, targets)
    outputs["least squares"] = test @ weights + offset
    for name in kernels:
        svr = SupportVectors(name, p.kernels.penalty, p.kernels.epsilon)
        outputs[name] = svr.fit(train, targets).predict(test)
    target = task.targets(task.test, [delay])[:, 0, 0]
    return pd.DataFrame(
        {"readout": name, "correlation": correlation(output, target)}
        for name, output in outputs.items()
    )


def delay_networks(p: Params, trial: Trial) -> Tables:
    """Run Figure 2's task on a Delay Network per signal, with as many neurons as the liquid."""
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
    potentials = np.hstack([sim.data[voltage] for voltage, _ in probes])
    spikes = np.hstack([sim.data[output] > 0 for _, output in probes])
    return {
        "recall": _recall(p, task, potentials, spikes),
        "firing": {"inputs": p.streams.signals, **firing_statistics(spikes[task.test], p.dt)},
    }

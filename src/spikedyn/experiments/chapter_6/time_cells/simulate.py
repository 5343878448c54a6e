import warnings

import nengo
import numpy as np
import pandas as pd

from spikedyn.engine.running import playback, simulate
from spikedyn.experiments.chapter_6.time_cells.fields import regression, time_fields
from spikedyn.experiments.chapter_6.time_cells.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.networks import LinearNetwork
from spikedyn.neurons.nengo2 import nengo2_ensemble
from spikedyn.signal import Identity, LinearSystem, balance, balred, hsvd
from spikedyn.signal.trajectories import path_length, preferred_directions
from spikedyn.synapses import Alpha, Lowpass, PadeDelay

_DRAWN_STEPS = 400


def run(p: Params, trial: Trial) -> Tables:
    """Give a spiking Delay Network a pulse, and fit each neuron's time field (thesis 6.2.8)."""
    _, cells = _respond(p, trial, balance(PadeDelay(p.theta, p.order)))
    return {"trials": regression(cells), "cells": cells}


def heat_map(p: Params, trial: Trial) -> Tables:
    """Repeat the first trial of `run`, and record the activity and the state's path."""
    delay, (pulse, time) = PadeDelay(p.theta, p.order), _pulse(p)
    x, _ = _respond(p, trial, balance(delay))
    drawn = np.flatnonzero((time > 0) & (time <= p.theta))
    drawn = drawn[:: max(1, round(p.duration / p.dt) // _DRAWN_STEPS)]
    after_pulse = path_length(balance(delay).X.filt(pulse, p.dt)[drawn[0] :])
    after_impulse = path_length(delay.X.impulse(drawn[-1] - drawn[0] + 1, p.dt))
    # The thesis models the share of cells that have peaked as the share of the path travelled.
    first, last = np.interp([p.earliest_peak, p.latest_peak], time[drawn[0] :], after_pulse)
    peaked = np.clip((after_pulse - first) / (last - first), 0, 1)
    return {
        "activity": _activity(p, x, time, drawn, trial.seed),
        "path": {
            "time": time[drawn],
            "length": after_impulse[drawn - drawn[0]],
            "pulse_length": peaked[drawn - drawn[0]],
        },
    }


def baselines(p: Params, trial: Trial) -> Tables:
    """Repeat `run` on the same neurons, with two systems that do not hold a window of the past."""
    systems = {
        "lowpass_chain": Lowpass(p.theta / p.order) ** p.order,  # its mean delay is theta
        "random_system": random_system(PadeDelay(p.theta, p.order), trial.seed),
    }
    rows = []
    for name, system in systems.items():
        # Unlike balance, balred drops a state that has no effect. It warns if none need go.
        with warnings.catch_warnings(action="ignore"):
            balanced = balred(system, p.order)
        rows.append({"system": name, **regression(_respond(p, trial, balanced)[1])})
    return {"baselines": rows}


def random_system(like: LinearSystem, seed: int) -> LinearSystem:
    """A stable system with Gaussian matrices, and with the order, speed and gain of `like`.

    Speed is the mean magnitude of the poles, and gain is the largest Hankel singular value.
    """
    rng, q = np.random.default_rng(seed), len(like)
    A, B, C = rng.standard_normal((q, q)), rng.standard_normal(q), rng.standard_normal(q)
    A -= (np.linalg.eigvals(A).real.max() + 1) * np.eye(q)
    A *= abs(like.poles).mean() / abs(np.linalg.eigvals(A)).mean()
    system = LinearSystem((A, B, C, 0))
    return system * (hsvd(like)[0] / hsvd(system)[0])


def _pulse(p: Params) -> tuple[np.ndarray, np.ndarray]:
    """The input, and the time of each of its steps. Time 0 is the end of the pulse."""
    during, after = round(p.pulse_width / p.dt), round(p.duration / p.dt)
    return np.repeat([p.pulse_height, 0], [during, after]), p.dt * np.arange(1 - during, after + 1)


def _respond(p: Params, trial: Trial, system: LinearSystem) -> tuple[np.ndarray, pd.DataFrame]:
    """Run a system in spiking neurons, and return its state and the neurons' time fields."""
    pulse, time = _pulse(p)
    with nengo.Network(seed=trial.seed) as model:
        network = LinearNetwork(
            system,
            n_neurons_per_ensemble=p.neurons // p.order,
            synapse=Alpha(p.tau),
            input_synapse=None,
            dt=p.dt,
            realizer=Identity(),
            radii=p.radius,
            **nengo2_ensemble(),
        )
        nengo.Connection(nengo.Node(playback(pulse, p.dt)), network.input, synapse=None)
        current = nengo.Probe(network.state.input)
        neurons = nengo.Probe(network.state.add_neuron_output())
    sim = simulate(model, len(pulse) * p.dt, engine=trial.backend, dt=p.dt)
    spikes = sim.data[neurons][time > 0] > 0
    return sim.data[current], time_fields(spikes, time[time > 0], p.theta, p.share_in_delay)


def _activity(
    p: Params, x: np.ndarray, time: np.ndarray, drawn: np.ndarray, seed: int
) -> dict[str, np.ndarray]:
    """The state projected on random encoders, in the order of their peaks.

    Peaks are found over the whole run, so an encoder that peaks during the pulse is left out.
    Each cell's `activity` is scaled from 0 to 1, and its `span` is its range before that.
    """
    first, end = np.searchsorted(time, [p.earliest_peak, p.latest_peak])
    encoders = preferred_directions(x, p.drawn_cells, seed=seed, between=(first, end - 1))
    activity = encoders @ x[drawn].T
    span = np.ptp(activity, axis=1, keepdims=True)
    activity = (activity - activity.min(axis=1, keepdims=True)) / span
    cell, step = np.indices(activity.shape).reshape(2, -1)
    return {
        "cell": cell,
        "time": time[drawn][step],
        "activity": activity.ravel().astype(np.float32),
        "span": span[cell, 0].astype(np.float32),
    }

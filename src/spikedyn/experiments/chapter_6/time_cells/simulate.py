import nengo
import numpy as np

from spikedyn.engine.running import playback, simulate
from spikedyn.experiments.chapter_6.time_cells.fields import regression, time_fields
from spikedyn.experiments.chapter_6.time_cells.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.networks import LinearNetwork
from spikedyn.neurons.nengo2 import nengo2_ensemble
from spikedyn.signal import Balanced
from spikedyn.signal.trajectories import path_length, preferred_directions
from spikedyn.synapses import Alpha, PadeDelay

_DRAWN_STEPS = 400


def run(p: Params, trial: Trial) -> Tables:
    """Give a spiking delay a pulse, and fit each neuron's time field (thesis 6.2.8)."""
    onset, after = round(p.pulse_width / p.dt), round(p.duration / p.dt)
    pulse = np.repeat([p.pulse_height, 0], [onset, after])
    system = PadeDelay(p.theta, p.order)
    with nengo.Network(seed=trial.seed) as model:
        delay = LinearNetwork(
            system,
            n_neurons_per_ensemble=p.neurons // p.order,
            synapse=Alpha(p.tau),
            input_synapse=None,
            dt=p.dt,
            realizer=Balanced(),
            radii=p.radius,
            **nengo2_ensemble(),
        )
        if trial.control == "no_recurrence":
            delay.connections[:] = [c for c in delay.connections if c.pre is not delay.state.output]
        nengo.Connection(nengo.Node(playback(pulse, p.dt)), delay.input, synapse=None)
        current = nengo.Probe(delay.state.input)
        neurons = nengo.Probe(delay.state.add_neuron_output())
    sim = simulate(model, len(pulse) * p.dt, engine=trial.backend, dt=p.dt)

    # The delay begins as the pulse ends.
    time = p.dt * np.arange(1, after + 1)
    cells = time_fields(sim.data[neurons][onset:] > 0, time, p.theta, p.share_in_delay)
    tables = {"trials": regression(cells), "cells": cells}
    if trial.index > 0 or trial.control:
        return tables
    drawn = np.flatnonzero(time <= p.theta)[:: max(1, after // _DRAWN_STEPS)]
    ideal = delay.realization.X.filt(pulse, p.dt)[onset:]
    return {
        **tables,
        "activity": _activity(p, sim.data[current][onset:][drawn], time[drawn], trial.seed),
        "path": {
            "time": time[drawn],
            "length": path_length(system.X.impulse(drawn[-1] + 1, p.dt))[drawn],
            "pulse_length": _share_peaked(p, ideal, time)[drawn],
        },
    }


def _share_peaked(p: Params, x: np.ndarray, time: np.ndarray) -> np.ndarray:
    """The thesis's model of the peak times, path length, over the span in which rows may peak."""
    length = path_length(x)
    first, last = np.interp([p.earliest_peak, p.latest_peak], time, length)
    return np.clip((length - first) / (last - first), 0, 1)


def _activity(p: Params, x: np.ndarray, time: np.ndarray, seed: int) -> dict[str, np.ndarray]:
    """The state as cells with random encoders see it, each from 0 to 1, in order of their peaks."""
    first, end = np.searchsorted(time, [p.earliest_peak, p.latest_peak])
    activity = preferred_directions(x, p.drawn_cells, seed=seed, between=(first, end - 1)) @ x.T
    activity -= activity.min(axis=1, keepdims=True)
    activity /= activity.max(axis=1, keepdims=True)
    cell, step = np.indices(activity.shape).reshape(2, -1)
    return {"cell": cell, "time": time[step], "activity": activity.ravel().astype(np.float32)}

import sys

import nengo
import numpy as np
from nengo.dists import Uniform
from nengo.utils.numpy import rms

from spikedyn.engine.running import playback, simulate
from spikedyn.experiments.chapter_3.spike_coding.params import Integrator, Oscillator, Params
from spikedyn.kit import Tables, Trial
from spikedyn.neurons import nengo2
from spikedyn.solvers import CompactLstsqL2

_SATURATION = 1e-3  # a distance between voltages that is still far below their range of 1


def networks(p: Params, trial: Trial) -> Tables:
    """Run both recurrent networks."""
    return {**_chaos(p.integrator, trial), **_oscillation(p.oscillator, trial)}


def _pulse(height: float, width: float, duration: float, dt: float) -> nengo.Node:
    return nengo.Node(playback(height * (np.arange(round(duration / dt)) < round(width / dt)), dt))


def _integrate(p: Integrator, nudge: float, trial: Trial) -> tuple[np.ndarray, ...]:
    """The sample times, decoded state and voltages of an integrator."""
    with nengo.Network(seed=trial.seed) as network:
        x = nengo.Ensemble(p.neurons, 1, intercepts=Uniform(*p.intercepts), neuron_type=nengo2.LIF)
        solver = nengo.solvers.LstsqL2(reg=p.reg)
        nengo.Connection(_pulse(nudge, p.perturbation_time, p.duration, p.dt), x, synapse=None)
        nengo.Connection(x, x, synapse=p.tau, solver=solver)
        state = nengo.Probe(x, synapse=p.tau, sample_every=p.sample_every)
        voltage = nengo.Probe(x.neurons, "voltage", sample_every=p.sample_every)
    sim = simulate(network, p.duration, engine=trial.backend, dt=p.dt)
    return sim.trange(sample_every=p.sample_every), sim.data[state][:, 0], sim.data[voltage]


def _copies(p: Integrator, trial: Trial) -> dict[str, np.ndarray]:
    """Two runs of one integrator, the second of them nudged, and the distances between them."""
    time, first, first_voltage = _integrate(p, 0, trial)
    _, second, second_voltage = _integrate(p, p.perturbation, trial)
    return {
        "time": time,
        "first": first,
        "second": second,
        "state_distance": np.abs(first - second),
        "voltage_distance": np.linalg.norm(first_voltage - second_voltage, axis=1),
    }


def _chaos(p: Integrator, trial: Trial) -> Tables:
    """Measure how fast two copies of an integrator diverge (Figure 3.1)."""
    traces = _copies(p, trial)
    return {
        "integrator": exponents(traces["time"], traces["voltage_distance"], p.fit_until),
        "divergence": None if trial.index else traces,
    }


def exponents(time: np.ndarray, distance: np.ndarray, until: float) -> dict[str, float]:
    """The slope of the log distance: end to end, as published, and fitted before it saturates.

    The distance is zero whenever every neuron that differs has just been reset. Such samples have
    no logarithm, and are left out.
    """
    time, distance = time[distance > 0], distance[distance > 0]
    end = np.abs(time - until).argmin() if len(time) else 0
    rising = np.maximum.accumulate(distance) < _SATURATION
    log = np.log(distance)
    return {
        "exponent": (log[end] - log[0]) / (time[end] - time[0]) if end else np.nan,
        "unsaturated": _growth_rate(time[rising], distance[rising]),
    }


def _growth_rate(time: np.ndarray, distance: np.ndarray) -> float:
    """The least-squares slope of the log distance, or NaN if under two distances are positive."""
    apart = distance > 0
    return np.polyfit(time[apart], np.log(distance[apart]), 1)[0] if apart.sum() > 1 else np.nan


def saturation(p: Params, trial: Trial) -> Tables:
    """Measure how far apart the two copies end, at several time steps.

    A spike is delivered on a whole time step. Until one moves to another step, the two copies
    therefore decode exactly the same state, and their neurons receive the same input. The early
    rate is the growth of the voltages' distance until then. The final values cover the last fifth
    of the run.
    """
    rows = []
    for dt in p.integrator.dt / np.array(p.refinements):
        traces = _copies(p.integrator.model_copy(update={"dt": dt}), trial)
        time, distance = traces["time"], traces["voltage_distance"]
        moved = np.maximum.accumulate(traces["state_distance"]) > 0
        late = time > 0.8 * time[-1]
        rows.append(
            {
                "dt": dt,
                "early_rate": _growth_rate(time[~moved], distance[~moved]),
                "final_voltage_distance": np.median(distance[late]),
                "final_difference": rms(traces["state_distance"][late]),
            }
        )
    return {"saturation": rows}


def _oscillation(p: Oscillator, trial: Trial) -> Tables:
    """Kick an oscillator of sparse, slow neurons, and record its spikes (Figure 3.2)."""
    rotation = p.angular_frequency * np.array([[0, -1], [1, 0]])
    with nengo.Network(seed=trial.seed) as network:
        x = nengo.Ensemble(
            p.neurons,
            2,
            intercepts=Uniform(*p.intercepts),
            max_rates=Uniform(*p.max_rates),
            neuron_type=nengo2.LIF,
        )
        kick = _pulse(1 / p.dt, p.dt, p.duration, p.dt)
        nengo.Connection(kick, x, transform=np.ones((2, 1)), synapse=p.kick_tau)
        # The oscillation barely sustains itself, so its decoders use every evaluation point.
        solver = CompactLstsqL2(points=sys.maxsize)
        transform = p.tau * rotation + np.eye(2)
        recurrence = nengo.Connection(x, x, transform=transform, synapse=p.tau, solver=solver)
        probes = nengo.Probe(recurrence, "output"), nengo.Probe(x.neurons)
    sim = simulate(network, p.duration, engine=trial.backend, dt=p.dt)
    kept = slice(round(p.discard / p.dt), None)
    time, state, spikes = sim.trange()[kept], *(sim.data[probe][kept] for probe in probes)

    phase = np.unwrap(np.arctan2(state[:, 1], state[:, 0]))
    summary = {
        "frequency": np.polyfit(time, phase, 1)[0] / (2 * np.pi),
        "rate": spikes.mean(),
        # Below every intercept no neuron fires, and the state can only decay.
        "sustained": np.linalg.norm(state[-1]) > p.intercepts[0],
    }
    drawn = np.random.default_rng(trial.seed).choice(p.neurons, p.drawn_neurons, replace=False)
    encoders = sim.data[x].encoders[drawn]
    step, rank = spikes[:, drawn[np.arctan2(encoders[:, 1], encoders[:, 0]).argsort()]].nonzero()
    return {
        "oscillator": summary,
        "orbit": {"time": time, "x1": state[:, 0], "x2": state[:, 1]},
        "spikes": {"time": time[step], "neuron": rank},
    }

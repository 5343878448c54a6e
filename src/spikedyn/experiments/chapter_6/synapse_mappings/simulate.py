from typing import Any

import numpy as np
import pandas as pd

from spikedyn.experiments.chapter_6.synapse_mappings.params import Delay, Params, Synapses
from spikedyn.experiments.chapter_6.synapse_mappings.population import Population
from spikedyn.kit import Tables, Trial
from spikedyn.signal import Hankel, Identity, LinearSystem, balance, nrmse, shift, white_noise
from spikedyn.synapses import DelayedLowpass, DoubleExp, Lowpass, PadeDelay, lambert_delay, ss2sim
from spikedyn.synapses.pade import approximant

_TRACE_POINTS = 1000


def _ideal(p: Delay, u: np.ndarray, dt: float) -> np.ndarray:
    return Lowpass(p.probe_tau).filt(shift(u, round(p.theta / dt)), dt)


def time_steps(params: Params, trial: Trial) -> Tables:
    """Map a delay with and without regard to the time step (Eq. 5.9 and 5.8; Figure 6.20)."""
    p, rows = params.time_steps, []
    population = Population(p.neurons // p.order, p.order, trial.seed, trial.backend)
    balanced, synapse = balance(PadeDelay(p.theta, p.order)), Lowpass(p.tau)
    for dt in p.dts:
        seed = trial.shared_seed("input", dt, trial.index)
        u = white_noise(p.length(dt) * dt, p.cutoff, dt=dt, rms=p.rms, seed=seed)
        peaks = abs(balanced.X.filt(u, dt)).max(axis=0)
        system, ideal = Identity()(balanced, radii=peaks).realization, _ideal(p, u, dt)
        for mapping, step in {"principle_3": None, "extension": dt}.items():
            y = population.run(ss2sim(system, synapse, step), synapse, u, dt, p.probe_tau)
            rows.append({"dt": dt, "mapping": mapping, "nrmse": nrmse(y, target=ideal)})
    return {"time_steps": rows}


def _mappings(p: Synapses) -> dict[str, tuple[LinearSystem, LinearSystem]]:
    """The mapped delay and the synapse, for each of the three synapses."""
    system = Hankel()(PadeDelay(p.theta, p.order)).realization
    lowpass, double = Lowpass(p.tau), DoubleExp(p.tau, p.second_tau)
    delayed = lambert_delay(p.theta, p.order, p.tau, p.axonal_delay).observable
    return {
        "lowpass": (ss2sim(system, lowpass, None), lowpass),
        "delayed_lowpass": (
            Identity()(delayed, radii=p.delayed_radius).realization,
            DelayedLowpass(p.tau, p.axonal_delay, p.dt),
        ),
        "double_exp": (ss2sim(system, double, None), double),
    }


def synapses(params: Params, trial: Trial) -> Tables:
    """Delay one signal through each synapse, in nearly continuous time (Figure 6.21)."""
    p, mappings = params.synapses, _mappings(params.synapses)
    population = Population(p.neurons // p.order, p.order, trial.seed, trial.backend)
    seed = trial.shared_seed("input", trial.index)
    quiet = white_noise(p.duration, p.cutoff, dt=p.dt, rms=p.rms, seed=seed)

    def run(u: np.ndarray) -> tuple[list[dict[str, Any]], pd.DataFrame]:
        ideal = _ideal(p, u, p.dt)
        outputs = {name: population.run(*m, u, p.dt, p.probe_tau) for name, m in mappings.items()}
        errors = [{"synapse": name, "nrmse": nrmse(y, ideal)} for name, y in outputs.items()]
        traces = pd.DataFrame({"time": np.arange(1, len(u) + 1) * p.dt, "ideal": ideal, **outputs})
        return errors, traces[:: max(1, len(u) // _TRACE_POINTS)].astype(np.float32)

    errors, traces = run(quiet)
    tables = {"synapses": errors, "traces": None if trial.index else traces}
    if p.louder_rms:
        tables["louder"] = run(quiet * p.louder_rms / p.rms)[0]
    return tables


def responses(params: Params, trial: Trial) -> Tables:
    """The distance of F^H(1 / H(s)) from a pure delay, by order and by synapse."""
    p, r = params.synapses, params.responses
    wide = np.linspace(r.lowest, r.highest[0], r.points)
    narrow = np.linspace(0, r.highest[1], r.points)

    def errors(frequency: np.ndarray, response: np.ndarray, **labels: Any) -> pd.DataFrame:
        error = abs(response - np.exp(-2j * np.pi * frequency))
        return pd.DataFrame({**labels, "frequency_times_theta": frequency, "error": error})

    by_order, inverse = [], _inverse_delayed_lowpass(p, wide)
    for q in r.orders:
        standard = approximant(q - 1, q, (inverse - 1) * p.theta / p.tau)  # Eq. 5.8
        extended = lambert_delay(p.theta, q, p.tau, p.axonal_delay)(inverse)
        by_order.append(errors(wide, standard, mapping="principle_3", order=q))
        by_order.append(errors(wide, extended, mapping="extension", order=q))
    by_synapse = []
    for name, (mapped, synapse) in _mappings(p).items():
        if synapse.analog:
            inverse = 1 / synapse.evaluate(narrow / p.theta)
        else:
            inverse = _inverse_delayed_lowpass(p, narrow)
        by_synapse.append(errors(narrow, mapped(inverse), synapse=name))
    return {"order_errors": pd.concat(by_order), "synapse_errors": pd.concat(by_synapse)}


def _inverse_delayed_lowpass(p: Synapses, frequency_times_theta: np.ndarray) -> np.ndarray:
    s = 2j * np.pi * frequency_times_theta / p.theta
    return (p.tau * s + 1) * np.exp(p.axonal_delay * s)  # Eq. 5.10

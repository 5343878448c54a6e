from collections.abc import Callable
from functools import partial

import nengo
import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp

from spikedyn.engine.running import playback, simulate
from spikedyn.experiments.chapter_5.nonlinear_mapping.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.signal import LinearSystem, cont2discrete
from spikedyn.synapses import DoubleExp, Lowpass, map_nonlinear


def van_der_pol(p: Params, x: np.ndarray) -> np.ndarray:
    """The oscillator's derivative, in Liénard's coordinates."""
    return 2 * np.pi * p.frequency * np.array([x[1] + p.damping * (x[0] - x[0] ** 3 / 3), -x[0]])


def _next_state(p: Params, x: np.ndarray) -> np.ndarray:
    """One coarse step of the oscillator, by the midpoint rule."""
    return x + p.coarse_dt * van_der_pol(p, x + p.coarse_dt / 2 * van_der_pol(p, x))


def _spiking(
    p: Params, function: Callable[..., np.ndarray], synapse: LinearSystem, dt: float, trial: Trial
) -> np.ndarray:
    """The recurrent synapse's output, after a kick of a quarter period."""
    kick = np.arange(round(p.duration / dt)) * dt < 0.25 / p.frequency
    with nengo.Network(seed=trial.seed) as network:
        x, ensemble = nengo.Node(size_in=2), nengo.Ensemble(p.neurons, 2, radius=p.radius)
        solver = nengo.solvers.LstsqL2(reg=p.reg)
        nengo.Connection(nengo.Node(playback(kick, dt)), x[0], synapse=synapse)
        nengo.Connection(x, ensemble, synapse=None)
        nengo.Connection(ensemble, x, function=function, solver=solver, synapse=synapse)
        probe = nengo.Probe(x)
    return simulate(network, p.duration, engine=trial.backend, dt=dt).data[probe]


def _cycle(x: np.ndarray, dt: float) -> tuple[float, np.ndarray]:
    """The frequency in the second half of a run, and that half from its first upward crossing."""
    x = x[len(x) // 2 :]
    turns = np.unwrap(np.arctan2(x[:, 0], x[:, 1])) / (2 * np.pi)
    whole = np.arange(np.ceil(turns[0]), turns[-1])
    if len(whole) < 2:
        return 0.0, x
    crossings = np.interp(whole, np.maximum.accumulate(turns), np.arange(len(x)))
    return 1 / (np.diff(crossings).mean() * dt), x[round(crossings[0]) :]


def oscillate(p: Params, trial: Trial) -> Tables:
    """Run the oscillator under the mapping that fits each synapse, and under a simpler mapping."""
    f, analog = partial(van_der_pol, p), DoubleExp(*p.taus)
    rise, fall = (cont2discrete(Lowpass(tau), p.coarse_dt) for tau in p.taus)
    cases = {
        ("continuous", "principle_3"): map_nonlinear(f, Lowpass(sum(p.taus))),
        ("continuous", "theorem_5_1_3"): map_nonlinear(f, analog),
        ("discrete", "theorem_5_1_3"): map_nonlinear(f, analog),
        ("discrete", "theorem_5_1_4"): map_nonlinear(partial(_next_state, p), rise * fall),
    }
    simulators = {"continuous": (analog, p.fine_dt), "discrete": (rise * fall, p.coarse_dt)}
    runs = {case: _spiking(p, g, *simulators[case[0]], trial) for case, g in cases.items()}
    ideal = solve_ivp(
        lambda t, x: f(x), (0, p.duration), [2, 0], "DOP853", rtol=1e-8, dense_output=True
    )
    for domain, (_, dt) in simulators.items():
        runs[domain, "ideal"] = ideal.sol(np.arange(0, p.duration, dt)).T

    rows, traces = [], []
    for (domain, mapping), run in runs.items():
        dt, case = simulators[domain][1], {"domain": domain, "mapping": mapping}
        frequency, x = _cycle(run, dt)
        rows.append({**case, "frequency": frequency, "amplitude": abs(x[:, 0]).max()})
        trace = pd.DataFrame({"time": np.arange(len(x)) * dt, "x_0": x[:, 0], "x_1": x[:, 1]})
        traces.append(trace[:: max(1, round(p.coarse_dt / dt))].astype(np.float32).assign(**case))
    return {"cycles": rows, "traces": None if trial.index else pd.concat(traces)}

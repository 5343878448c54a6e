import nengo
import numpy as np
import pandas as pd
from scipy.signal import correlate

from spikedyn.engine.running import playback, simulate
from spikedyn.experiments.chapter_6.variable_delay.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.networks import VariableDelay, effective_delay
from spikedyn.signal import nrmse, white_noise
from spikedyn.signal.trajectories import preferred_directions

_DRAWN_STEPS = 2000


def run(p: Params, trial: Trial) -> Tables:
    """Step through the thetas with noise as the input, and then with a pulse at each."""
    hold, windows = round(p.hold / p.dt), [round(theta / p.dt) for theta in p.thetas]
    theta = np.repeat(p.thetas, hold)
    u = white_noise(len(theta) * p.dt, p.cutoff, dt=p.dt, rms=p.rms, seed=trial.seed)
    typical = nengo.processes.WhiteSignal(5 * p.hold, p.cutoff, p.rms, y0=0, default_dt=p.dt)
    _, y = _simulate(p, trial, u, theta, typical)
    time, ideal = p.dt * np.arange(1, len(u) + 1), effective_delay(theta, p.dt)
    target = np.interp(time - ideal, time, u, left=0)

    activities = _time_cells(p, trial, windows)
    peaks = [a.argmax(axis=1) + 1 for a in activities]
    span, rows = max(windows), []
    for i, n in enumerate(windows):
        settled = slice(i * hold + n, (i + 1) * hold)
        rows.append(
            {
                "theta": p.thetas[i],
                "delay": p.dt * best_lag(y, u, settled, 3 * span // 2),
                "nrmse": nrmse(y[settled], target[settled]),
                "peak_ratio": np.median(peaks[i] / peaks[0]),
            }
        )
    starts = np.arange(span, len(u) - span + 1, span // 5)
    lags = {
        "time": time[starts + span // 2],
        "delay": [p.dt * best_lag(y, u, slice(i, i + span), 3 * span // 2) for i in starts],
    }
    if trial.index > 0:
        return {"trials": rows, "lags": lags}
    traces = pd.DataFrame(
        {"time": time, "theta": theta, "ideal": ideal, "input": u, "target": target, "output": y}
    )
    return {
        "trials": rows,
        "lags": lags,
        "traces": traces[:: max(1, len(u) // _DRAWN_STEPS)].astype(np.float32),
        "activity": pd.concat(_tidy(a, t, p.dt) for a, t in zip(activities, p.thetas, strict=True)),
    }


def _simulate(
    p: Params, trial: Trial, u: np.ndarray, theta: np.ndarray, typical: nengo.Process
) -> tuple[np.ndarray, np.ndarray]:
    """The state and the output of a network whose radii suit the `typical` input."""
    with nengo.Network(seed=trial.seed) as model:
        delay = VariableDelay(min(p.thetas), max(p.thetas), p.neurons, typical, p.order, p.tau)
        nengo.Connection(nengo.Node(playback(u, p.dt)), delay.input, synapse=None)
        nengo.Connection(nengo.Node(playback(theta, p.dt)), delay.theta, synapse=None)
        state, output = nengo.Probe(delay.state.input), nengo.Probe(delay.output)
    sim = simulate(model, len(u) * p.dt, engine=trial.backend, dt=p.dt, seed=trial.seed)
    return sim.data[state], sim.data[output][:, 0]


def _time_cells(p: Params, trial: Trial, windows: list[int]) -> list[np.ndarray]:
    """For each theta in one run, a row per cell over the window that follows a pulse."""
    hold = 4 * max(windows)
    pulses = np.zeros((len(windows), hold))
    for row, n in zip(pulses, windows, strict=True):
        row[-n - round(p.pulse_share * n) : -n] = p.pulse_height
    # A pulse's edges would saturate products that were fitted to smooth noise.
    typical = nengo.processes.PresentInput(pulses.reshape(-1, 1), p.dt, default_dt=p.dt)
    x, _ = _simulate(p, trial, pulses.ravel(), np.repeat(p.thetas, hold), typical)
    paths = [x[i * hold - n : i * hold] for i, n in enumerate(windows, 1)]
    # Cells are chosen at the first theta, by peaks inside its window, and then followed.
    inside = 0.1 * windows[0], 0.9 * windows[0]
    encoders = preferred_directions(paths[0], p.cells, seed=trial.seed, between=inside)
    return [encoders @ path.T for path in paths]


def best_lag(y: np.ndarray, u: np.ndarray, span: slice, longest: int) -> int:
    """The shift of `u`, from 0 to `longest` steps, that is nearest to `y` over the span."""
    past = np.pad(u, (longest, 0))[span.start : span.stop + longest]
    power = correlate(past**2, np.ones(span.stop - span.start), "valid")
    return longest - int((power - 2 * correlate(past, y[span], "valid")).argmin())


def _tidy(activity: np.ndarray, theta: float, dt: float) -> pd.DataFrame:
    """A row per cell and drawn step, each cell scaled from 0 to 1."""
    every = max(1, activity.shape[1] // 100)
    drawn = activity[:, ::every]
    drawn = (drawn - drawn.min(axis=1, keepdims=True)) / np.ptp(drawn, axis=1, keepdims=True)
    cell, step = np.indices(drawn.shape).reshape(2, -1)
    columns = {"cell": cell, "time": dt * (every * step + 1), "activity": np.float32(drawn.ravel())}
    return pd.DataFrame({"theta": theta, **columns})

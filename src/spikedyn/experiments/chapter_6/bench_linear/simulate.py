import time
from collections.abc import Sequence
from math import ceil
from typing import Any

import nengo
import numpy as np
from nengo.solvers import LstsqL2

from spikedyn.engine.running import playback, simulator
from spikedyn.experiments.chapter_6.bench_linear.networks import reservoir
from spikedyn.experiments.chapter_6.bench_linear.params import Params
from spikedyn.kit import Tables, Trial, derive_seed, minimize, role_seed, values_from
from spikedyn.signal import nrmse, shift, white_noise

_WARM_UP = 10  # steps


def stimulus(p: Params, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Band-limited noise, and the input: the same with full-spectrum noise added."""
    clean = white_noise(p.duration, p.cutoff, dt=p.dt, rms=p.rms, seed=derive_seed(seed, "signal"))
    rng = np.random.default_rng(derive_seed(seed, "noise"))
    return clean, clean + rng.normal(0, p.noise, len(clean))


def score(
    p: Params, method: str, h: Any, delays: Sequence[float], seed: int, engine: str
) -> dict[str, Any]:
    """Run one reservoir once, fit a readout for each delay, and test on the rest of the run."""
    clean, u = stimulus(p, seed)
    network = reservoir(p, method, h, p.n_neurons, seed)
    network.engine = engine
    _, (_, activity, _) = network.run(p.duration, p.dt, playback(u, p.dt), seed=seed)

    def delayed(signal: np.ndarray) -> np.ndarray:
        return np.column_stack([shift(signal, round(delay / p.dt)) for delay in delays])

    start, split = round(p.discard / p.dt), round((p.discard + p.training) / p.dt)
    readout, _ = LstsqL2(reg=h.reg_readout)(activity[start:split], delayed(u)[start:split])
    y = activity[split:] @ readout
    return {
        "delay": delays,
        "nrmse": nrmse(y, delayed(u)[split:], axis=0),
        "nrmse_clean": nrmse(y, delayed(clean)[split:], axis=0),
        "n_neurons": network.size_mid,
    }


def _values(p: Params, trial: Trial, method: str, source: str) -> Any:
    return values_from(source, getattr(p.published, method), trial, method=method)


def benchmark(p: Params, trial: Trial) -> Tables:
    """Score the configured hyperparameters at every delay, on a test seed (Figure 6.11)."""
    method, seed = trial.condition["method"], role_seed(trial, "test", trial.index)
    h = _values(p, trial, method, p.hyperparameters)
    return {"trials": {"seed": seed, **score(p, method, h, p.delays, seed, trial.backend)}}


def search(p: Params, trial: Trial) -> Tables:
    """Minimise the error at a delay of theta."""
    method = trial.condition["method"]

    def loss(h: Any, seed: int) -> float:
        return score(p, method, h, [p.theta], seed, trial.backend)["nrmse"].item()

    return {"evaluations": minimize(loss, type(getattr(p.published, method)), p.search, trial)}


def validation(p: Params, trial: Trial) -> Tables:
    """Score the published or the searched hyperparameters on a held-out seed (Table 6.1)."""
    method, seed = trial.condition["method"], role_seed(trial, "validation", trial.index)
    h = _values(p, trial, method, trial.condition["source"])
    errors = score(p, method, h, [p.theta], seed, trial.backend)
    return {"validation": {"seed": seed, **errors, **dict(h)}}


def timing(p: Params, trial: Trial) -> Tables:
    """Time the steps of every method at one size, on both engines (Figure 6.12)."""
    _, u = stimulus(p, trial.seed)
    rows = []
    for method, _ in p.published:
        h = _values(p, trial, method, p.hyperparameters)
        built = reservoir(p, method, h, trial.condition["size"], trial.seed)
        with built.network as network:
            nengo.Connection(nengo.Node(playback(u, p.dt)), built.inputs[0], synapse=None)
        for engine in ("nengo", "compiled"):
            with simulator(network, engine=engine, dt=p.dt, seed=trial.seed) as sim:
                times = _step_times(sim, p.timing.trials, p.timing.seconds)
            labels = {"method": method, "backend": engine, "n_neurons": built.size_mid}
            rows += [{**labels, "trial": i, "step_seconds": t} for i, t in enumerate(times)]
    return {"step_times": rows}


def _step_times(sim: nengo.Simulator, trials: int, seconds: float) -> list[float]:
    """The CPU time of a step, in each of `trials` runs that take about `seconds`."""

    def timed(steps: int) -> float:
        started = time.process_time()
        sim.run_steps(steps)
        return time.process_time() - started

    timed(_WARM_UP)
    steps = _WARM_UP
    while (took := timed(steps)) < seconds / 2:
        steps *= 2
    steps = ceil(steps * seconds / took)
    return [timed(steps) / steps for _ in range(trials)]

import time
from collections.abc import Sequence
from math import ceil
from typing import Any

import nengo
import numpy as np

from spikedyn.engine.running import playback, simulator
from spikedyn.experiments.chapter_6.bench_linear.networks import reservoir
from spikedyn.experiments.chapter_6.bench_linear.params import Params
from spikedyn.experiments.chapter_6.tasks import delay_task, ridge_output
from spikedyn.kit import Tables, Trial, minimize, role_seed, search_loss, values_from
from spikedyn.networks import EchoState, Reservoir

_WARM_UP = 10  # steps


def score(
    p: Params, method: str, h: Any, delays: Sequence[float], seed: int, engine: str
) -> dict[str, Any]:
    """Run one reservoir once, fit a readout for each delay, and test on the rest of the run."""
    task = delay_task(p, seed, delays)
    network = reservoir(p, method, h, p.n_neurons, seed)
    network.engine = engine
    _, (_, activity, _) = network.run(p.duration, p.dt, playback(task.test.input, p.dt), seed=seed)
    errors = task.errors(ridge_output(task, activity, h.reg_readout))
    return {**errors, "n_neurons": network.size_mid}


def _values(p: Params, trial: Trial, method: str, source: str) -> Any:
    return values_from(source, getattr(p.published, method), trial, method=method)


def benchmark(p: Params, trial: Trial) -> Tables:
    """Score the configured hyperparameters at every delay, on a test seed (Figure 6.11)."""
    method, seed = trial.condition["method"], role_seed(trial, "test", trial.index)
    h = _values(p, trial, method, p.hyperparameters)
    errors = score(p, method, h, p.delays, seed, trial.backend)
    loss = search_loss(p.hyperparameters, trial, method=method)
    return {"trials": {"seed": seed, **errors, "search_loss": loss}}


def levels(p: Params, trial: Trial) -> Tables:
    """The benchmark's trial at another RMS, with the added noise in proportion."""
    rms = trial.condition["rms"]
    scaled = p.model_copy(update={"rms": rms, "noise": p.noise * rms / p.rms})
    return {"levels": benchmark(scaled, trial)["trials"]}


def search(p: Params, trial: Trial) -> Tables:
    """Minimise the error at a delay of theta."""
    method = trial.condition["method"]
    if trial.control and method != "esn":  # no claim on the searches reads another's
        return {}

    def loss(h: Any, seed: int) -> float:
        return score(p, method, h, [p.theta], seed, trial.backend)["nrmse"].item()

    published = getattr(p.published, method)
    return {"evaluations": minimize(loss, type(published), p.search, trial, start=published)}


def validation(p: Params, trial: Trial) -> Tables:
    """Score the published or the searched hyperparameters on a held-out seed (Table 6.1)."""
    method, seed = trial.condition["method"], role_seed(trial, "validation", trial.index)
    h = _values(p, trial, method, trial.condition["source"])
    errors = score(p, method, h, [p.theta], seed, trial.backend)
    return {"validation": {"seed": seed, **errors, **dict(h)}}


def timing(p: Params, trial: Trial) -> Tables:
    """Time the steps of every method at one size, on both engines (Figure 6.12)."""
    u = delay_task(p, trial.seed, [p.theta]).test.input
    rows = []
    for method, _ in p.published:
        h = _values(p, trial, method, p.hyperparameters)
        built = reservoir(p, method, h, trial.condition["size"], trial.seed)
        with built.network as network:
            if trial.control == "swapped_feedback":
                _swap_feedback(built)
            nengo.Connection(nengo.Node(playback(u, p.dt)), built.inputs[0], synapse=None)
        for engine in ("nengo", "compiled"):
            with simulator(network, engine=engine, dt=p.dt, seed=trial.seed) as sim:
                times = _step_times(sim, p.timing.trials, p.timing.seconds)
            labels = {"method": method, "backend": engine, "n_neurons": built.size_mid}
            rows += [{**labels, "trial": i, "step_seconds": t} for i, t in enumerate(times)]
    return {"step_times": rows}


def _swap_feedback(built: Reservoir) -> None:
    """Take a random reservoir's full recurrent matrix away, or give a faint one to the NEF."""
    if isinstance(built, EchoState):
        built.connections[:] = [c for c in built.connections if c.pre_obj is not c.post_obj]
        return
    n, start = built.size_mid, 0
    spikes, currents = nengo.Node(size_in=n), nengo.Node(size_in=n)
    nengo.Connection(spikes, currents, transform=np.full((n, n), 1e-12))
    for pool in built.outputs:
        own = slice(start, start := start + len(pool))
        nengo.Connection(pool, spikes[own], synapse=None)
        nengo.Connection(currents[own], pool, synapse=None)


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

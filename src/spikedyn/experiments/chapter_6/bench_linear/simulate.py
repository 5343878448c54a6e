from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from spikedyn.experiments.chapter_6.activity import activity, ridge_output
from spikedyn.experiments.chapter_6.bench_linear.networks import reservoir
from spikedyn.experiments.chapter_6.bench_linear.params import Params
from spikedyn.experiments.chapter_6.bench_linear.timing import batches, step_times
from spikedyn.experiments.chapter_6.delay_params import RandomValues
from spikedyn.experiments.chapter_6.tasks import delay_task
from spikedyn.kit import Tables, Trial, minimize, role_seed, search_loss, values_from


def score(
    p: Params, method: str, h: Any, delays: Sequence[float], seed: int, engine: str
) -> dict[str, Any]:
    """Run one reservoir once, fit a readout for each delay, and test on the rest of the run."""
    task = delay_task(p, seed, delays)
    network = reservoir(p, method, h, p.n_neurons, seed)
    outputs = activity(network, task.test.input, p.dt, seed, engine)
    errors = task.errors(ridge_output(task, outputs, h.reg_readout))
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
    """Time the steps of one method at every size, on both engines (Figure 6.12)."""
    method, swapped = trial.condition["method"], trial.control == "swapped_feedback"
    h, rows = _values(p, trial, method, p.hyperparameters), []
    for sizes in batches(p.timing.sizes, dense=swapped or isinstance(h, RandomValues)):
        seeds = {n: replace(trial, condition={"size": n}).seed for n in sizes}  # for every method
        rows += step_times(p, method, h, seeds, swapped)
    return {"step_times": sorted(rows, key=lambda row: row["size"])}

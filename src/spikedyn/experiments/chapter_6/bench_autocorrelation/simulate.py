import time
from typing import Any

from spikedyn.experiments.chapter_6.bench_autocorrelation import networks
from spikedyn.experiments.chapter_6.bench_autocorrelation.params import Params
from spikedyn.experiments.chapter_6.tasks import autocorrelation_task
from spikedyn.kit import Tables, Trial, minimize, role_seed, values_from


def score(
    p: Params, method: str, h: Any, cutoff: float, seed: int, engine: str
) -> dict[str, float]:
    """Train on one noise signal and test on another, with and without a lowpass on the error."""
    task = autocorrelation_task(p, seed, cutoff)
    started = time.process_time()
    if method == "esn":
        y = networks.echo_state(p, h, task, seed=seed, engine=engine)
    else:
        spiking = method == "spiking_dn"
        y = networks.delay_network(p, h, task, spiking=spiking, seed=seed, engine=engine)
    seconds = time.process_time() - started
    return {**task.errors(y), "cpu_seconds": seconds}


def _row(
    p: Params, trial: Trial, method: str, source: str, cutoff: float, seed: int
) -> dict[str, Any]:
    h = values_from(source, getattr(p.published, method), trial, method=method, cutoff=cutoff)
    errors = score(p, method, h, cutoff, seed, trial.backend)
    return {"method": method, "seed": seed, **errors, **dict(h)}


def benchmark(p: Params, trial: Trial) -> Tables:
    """Score each method on a test seed. They take turns, so a busy machine slows them alike."""
    seed = role_seed(trial, "test", trial.index)
    rows = [_row(p, trial, method, p.hyperparameters, p.cutoff, seed) for method, _ in p.published]
    return {"trials": rows}


def search(p: Params, trial: Trial) -> Tables:
    """Minimise the filtered error, which is the one that was published."""
    method, cutoff = trial.condition["method"], trial.condition["cutoff"]

    def loss(h: Any, seed: int) -> float:
        return score(p, method, h, cutoff, seed, trial.backend)["nrmse_filtered"]

    return {"evaluations": minimize(loss, type(getattr(p.published, method)), p.search, trial)}


def validation(p: Params, trial: Trial) -> Tables:
    """Score the published or the searched hyperparameters on a held-out seed."""
    seed = role_seed(trial, "validation", trial.index)
    return {"validation": _row(p, trial, seed=seed, **trial.condition)}

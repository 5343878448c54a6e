import time
from dataclasses import replace
from typing import Any

from spikedyn.experiments.chapter_6.activity import EXACT, weight_bits
from spikedyn.experiments.chapter_6.bench_autocorrelation import networks
from spikedyn.experiments.chapter_6.bench_autocorrelation.params import Params
from spikedyn.experiments.chapter_6.tasks import autocorrelation_task
from spikedyn.kit import Tables, Trial, minimize, role_seed, search_loss, values_from


def score(
    p: Params, method: str, h: Any, cutoff: float, seed: int, engine: str
) -> dict[str, float]:
    """Train on one noise signal and test on another, with and without a lowpass on the error."""
    task = autocorrelation_task(p, seed, cutoff)
    bits = weight_bits(p, engine, p.n_neurons) if method == "esn" else EXACT
    spiking, started = method in ("spiking_dn", "lsm"), time.process_time()
    if method in ("esn", "lsm"):
        y = networks.echo_state(p, h, task, spiking=spiking, seed=seed, engine=engine, bits=bits)
    else:
        y = networks.delay_network(p, h, task, spiking=spiking, seed=seed, engine=engine)
    seconds = time.process_time() - started
    return {**task.errors(y), "cpu_seconds": seconds, "weight_bits": bits}


def _row(
    p: Params, trial: Trial, method: str, source: str, cutoff: float, seed: int
) -> dict[str, Any]:
    h = values_from(source, getattr(p.published, method), trial, method=method, cutoff=cutoff)
    errors = score(p, method, h, cutoff, seed, trial.backend)
    loss = search_loss(source, trial, method=method, cutoff=cutoff)
    return {"method": method, "seed": seed, **errors, **dict(h), "search_loss": loss}


def benchmark(p: Params, trial: Trial) -> Tables:
    """Score each method on a test seed. They take turns, so a busy machine slows them alike."""
    seed = role_seed(trial, "test", trial.index)
    methods = [m for m in p.methods if m != "lsm" or trial.index < (p.lsm_trials or p.trials)]
    return {"trials": [_row(p, trial, m, p.hyperparameters, p.cutoff, seed) for m in methods]}


def reseeded(p: Params, trial: Trial) -> Tables:
    """The spiking DN's trial of the benchmark, as it would be under a later root seed."""
    root = trial.root_seed + trial.condition["offset"]
    seed = role_seed(replace(trial, root_seed=root), "test", trial.index)
    row = _row(p, trial, "spiking_dn", p.hyperparameters, p.cutoff, seed)
    return {"reseeded": {"root_seed": root, **row}}


def other_encoders(p: Params, trial: Trial) -> Tables:
    """The spiking DN's trial of the benchmark, with its diagonal encoders scaled the other way."""
    other = p.model_copy(update={"diagonal_radii": not p.diagonal_radii})
    seed = role_seed(trial, "test", trial.index)
    return {"other_encoders": _row(other, trial, "spiking_dn", p.hyperparameters, p.cutoff, seed)}


def scan(p: Params, trial: Trial) -> Tables:
    """The published ESN at each radius, with the signals and weights of one test seed."""
    seed, esn, rows = role_seed(trial, "test", trial.index), p.published.esn, []
    published = [esn.radius] if p.scan.with_published else []
    for radius in sorted({*p.scan.radii, *published}):
        h = esn.model_copy(update={"radius": radius})
        errors = score(p, "esn", h, p.cutoff, seed, trial.backend)
        rows.append({"radius": radius, "seed": seed, **errors})
    return {"scan": rows}


def search(p: Params, trial: Trial) -> Tables:
    """Minimise the filtered error, which is the one that was published."""
    method, cutoff = trial.condition["method"], trial.condition["cutoff"]

    def loss(h: Any, seed: int) -> float:
        return score(p, method, h, cutoff, seed, trial.backend)["nrmse_filtered"]

    published = getattr(p.published, method)
    return {"evaluations": minimize(loss, type(published), p.search, trial, start=published)}


def validation(p: Params, trial: Trial) -> Tables:
    """Score the published or the searched hyperparameters on a held-out seed."""
    seed = role_seed(trial, "validation", trial.index)
    return {"validation": _row(p, trial, seed=seed, **trial.condition)}

from collections.abc import Sequence
from typing import Any

from spikedyn.experiments.chapter_6.activity import EXACT, activity, ridge_output, weight_bits
from spikedyn.experiments.chapter_6.bench_linear.networks import reservoir
from spikedyn.experiments.chapter_6.bench_linear.params import Params
from spikedyn.experiments.chapter_6.bench_linear.timing import batches, step_times
from spikedyn.experiments.chapter_6.delay_params import RandomValues
from spikedyn.experiments.chapter_6.tasks import delay_task
from spikedyn.kit import Tables, Trial, minimize, role_seed, search_loss, values_from
from spikedyn.signal import Hankel


def score(
    p: Params, method: str, h: Any, delays: Sequence[float], seed: int, engine: str, **options: Any
) -> dict[str, Any]:
    """Run one reservoir once, fit a readout for each delay, and test on the rest of the run."""
    task = delay_task(p, seed, delays)
    network = reservoir(p, method, h, p.n_neurons, seed, **options)
    bits = weight_bits(p, engine, p.n_neurons) if method == "esn" else EXACT
    outputs = activity(network, task.test.input, p.dt, seed, engine, bits)
    errors = task.errors(ridge_output(task, outputs, h.reg_readout))
    return {**errors, "n_neurons": network.size_mid, "weight_bits": bits}


def _values(p: Params, trial: Trial, method: str, source: str) -> Any:
    return values_from(source, getattr(p.published, method), trial, method=method)


def benchmark(p: Params, trial: Trial, **options: Any) -> Tables:
    """Score the configured hyperparameters at every delay, on a test seed (Figure 6.11)."""
    method, seed = trial.condition["method"], role_seed(trial, "test", trial.index)
    h = _values(p, trial, method, p.hyperparameters)
    errors = score(p, method, h, p.delays, seed, trial.backend, **options)
    loss = search_loss(p.hyperparameters, trial, method=method)
    return {"trials": {"seed": seed, **errors, "search_loss": loss}}


def _at_rms(p: Params, rms: float) -> Params:
    """The task with an input of another RMS, and the added noise in proportion."""
    return p.model_copy(update={"rms": rms, "noise": p.noise * rms / p.rms})


def levels(p: Params, trial: Trial) -> Tables:
    """Repeat a trial of the benchmark at another RMS, since the thesis does not state one."""
    return {"levels": benchmark(_at_rms(p, trial.condition["rms"]), trial)["trials"]}


def hankel(p: Params, trial: Trial) -> Tables:
    """Repeat a trial of the benchmark with the Hankel realizer in place of the balanced one."""
    scaled = _at_rms(p, trial.condition["rms"])
    return {"hankel": benchmark(scaled, trial, realizer=Hankel())["trials"]}


def search(p: Params, trial: Trial) -> Tables:
    """Minimise the error at a delay of theta."""
    method = trial.condition["method"]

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
    h, rows = _values(p, trial, trial.condition["method"], p.hyperparameters), []
    for sizes in batches(p.timing.sizes, dense=isinstance(h, RandomValues)):
        rows += step_times(p, trial, h, sizes, engines=["nengo", "compiled"])
    return {"step_times": sorted(rows, key=lambda row: row["size"])}


def large_timing(p: Params, trial: Trial) -> Tables:
    """Time the spiking DN at sizes where its neurons outweigh a step's fixed cost."""
    h = _values(p, trial, trial.condition["method"], p.hyperparameters)
    sizes = sorted(set(p.timing.large_sizes))
    return {"large_step_times": step_times(p, trial, h, sizes, engines=["compiled"])}

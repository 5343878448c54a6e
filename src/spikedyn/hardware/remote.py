"""Running a network on a board whose SDK lives in another interpreter."""

import subprocess
from typing import Any

import nengo
import numpy as np
from nengo.builder.connection import get_targets
from nengo.builder.ensemble import gen_eval_points, get_gain_bias
from nengo.dists import Distribution, get_samples
from nengo.exceptions import SimulationError
from nengo.processes import PresentInput

from spikedyn.hardware import boards, recording, rewiring, serialization, worker

_SAMPLED = ("eval_points", "encoders", "max_rates", "intercepts", "gain", "bias")
_KEPT = ("synapse", "transform", "solver", "learning_rule_type", "seed", "label")


def run(
    python: str, board: str, network: nengo.Network, duration: float, dt: float, **options: Any
) -> list[np.ndarray]:
    """Adapt `network` in place, run it, and return the data of each of its `all_probes`.

    There is no time limit, since the board may be behind a queue.
    """
    rewiring.keep_seeds(network)
    rewiring.use_nengos_lowpass(network)
    recording.record_inputs(network, duration, dt)
    _tabulate(network)
    with boards.staged(python) as (folder, command, start):
        job, report = folder / "job.npz", folder / "report"
        serialization.write(job, network, {"duration": duration, "dt": dt, **options})
        try:
            status = subprocess.call([*command, board, str(report), str(job)], **start)
        except OSError as error:
            raise SimulationError(f"Cannot start {python}: {error.strerror}") from None
        verdict = report.read_text(encoding="utf-8") if report.exists() else worker.WAITING
        if verdict != worker.PASSED:
            reason = f"it ended with status {status}" if verdict == worker.WAITING else verdict
            raise SimulationError(f"{board.title()}, in {python}: {reason}")
        with np.load(folder / worker.DATA, allow_pickle=False) as data:
            return [data[f"arr_{i}"] for i in range(len(data))]


def _tabulate(network: nengo.Network) -> None:
    """Replace Python code by arrays: our distributions by samples, and functions by values."""
    for node in network.all_nodes:
        if isinstance(node.output, PresentInput):  # a recording, whose class may be our own
            node.output = PresentInput(node.output.inputs, node.output.presentation_time)
    for pool in network.all_ensembles:
        rng = np.random.RandomState(pool.seed)
        points = gen_eval_points(pool, pool.eval_points, rng, scale_eval_points=False)
        if any(_is_foreign(getattr(pool, name)) for name in _SAMPLED):
            # Sample them all, in the builder's order, since they share one random generator.
            pool.eval_points, pool.n_eval_points = points, None
            pool.encoders = get_samples(pool.encoders, pool.n_neurons, pool.dimensions, rng)
            pool.gain, pool.bias = get_gain_bias(pool, rng)[:2]
            pool.max_rates = pool.intercepts = nengo.Default
        for c in network.all_connections:
            if c.pre_obj is pool and callable(c.function):
                if c.eval_points is None:
                    at = pool.radius * points
                else:
                    at = gen_eval_points(pool, c.eval_points, rng, c.scale_eval_points)
                # Connect from the whole pool, since a slice cannot have its own evaluation points.
                kept = {name: getattr(c, name) for name in _KEPT}
                table = {"eval_points": at, "function": get_targets(c, at)}
                rewiring.remove(network, [c])
                with network:
                    nengo.Connection(pool, c.post, scale_eval_points=False, **table, **kept)


def _is_foreign(value: Any) -> bool:
    return isinstance(value, Distribution) and not type(value).__module__.startswith("nengo.")

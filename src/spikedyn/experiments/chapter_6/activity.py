"""Running a reservoir on a signal, and reading it out, in the benchmarks."""

from typing import Any

import numpy as np

from spikedyn.engine.running import playback
from spikedyn.experiments.chapter_6.tasks import Task
from spikedyn.networks.rounded_echo import rounded_activity
from spikedyn.solvers.ridge import ridge

EXACT = 64  # bits


def weight_bits(p: Any, engine: str, in_degree: int) -> int:
    """The precision of an ESN's recurrent weights, which each of its trials records.

    They are rounded only if ``p.esn_weight_bits`` asks for it, and only where that saves time:
    on the compiled engine, with at least 200 neurons and 5% connectivity.
    """
    saves_time = engine == "compiled" and p.n_neurons >= 200 and in_degree >= 0.05 * p.n_neurons
    return p.esn_weight_bits if saves_time else EXACT


def activity(
    network: Any, u: np.ndarray, dt: float, seed: int, engine: str, bits: int = EXACT
) -> np.ndarray:
    """The filtered outputs of a `Reservoir` that starts from rest, a row for each step of `u`."""
    if bits != EXACT:
        return rounded_activity(network, u, dt)
    network.engine = engine
    return network.run(len(u) * dt, dt, playback(u, dt), seed=seed)[1][1]


def ridge_output(task: Task, outputs: np.ndarray, reg: float) -> np.ndarray:
    """Fit a readout to the training part of a run on a `delay_task`, and apply it to the whole."""
    fitted = slice(task.train.start, len(task.train.input))
    return outputs @ ridge(outputs[fitted], task.train.target[fitted], reg)

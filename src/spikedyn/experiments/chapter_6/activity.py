"""Running a reservoir on a signal, and reading it out, in the benchmarks."""

import numpy as np

from spikedyn.engine.running import playback
from spikedyn.experiments.chapter_6.tasks import Task
from spikedyn.networks import EchoState, Reservoir, SparseEchoState
from spikedyn.neurons import Tanh
from spikedyn.solvers.ridge import ridge

_LARGE = 200  # neurons; fewer do not repay loading Numba
_DENSE = 0.05  # the share of weights from which a full matrix is faster


def activity(network: Reservoir, u: np.ndarray, dt: float, seed: int, engine: str) -> np.ndarray:
    """The filtered outputs from rest, a row per step of `u`. Synapses must be plain lowpasses."""
    if (
        engine == "compiled"
        and isinstance(network, EchoState | SparseEchoState)
        and type(network.ensemble.neuron_type) is Tanh
        and network.size_mid >= _LARGE
        and network.W.size >= _DENSE * network.size_mid**2
    ):
        from spikedyn.networks.echo_kernel import echoes

        kept = np.exp(-dt / np.array([network.recurrent_synapse, network.readout_synapse.tau]))
        inputs = np.hstack([network.W_in, network.W_bias])
        weights = network.W if isinstance(network.W, np.ndarray) else network.W.toarray()
        return echoes(weights, inputs, np.column_stack([u, np.ones(len(u))]), *kept)
    network.engine = engine
    return network.run(len(u) * dt, dt, playback(u, dt), seed=seed)[1][1]


def ridge_output(task: Task, outputs: np.ndarray, reg: float) -> np.ndarray:
    """The output of a ridge readout of `outputs`, a reservoir's run on a `delay_task`'s test."""
    fitted = slice(task.train.start, len(task.train.input))
    return outputs @ ridge(outputs[fitted], task.train.target[fitted], reg)

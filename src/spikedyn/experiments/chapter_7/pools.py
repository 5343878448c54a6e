"""Building and running the one kind of network that both experiments use."""

from typing import Any

import nengo
import numpy as np
from nengo.dists import Choice, Uniform
from nengo.solvers import LstsqL2

from spikedyn.engine.running import playback
from spikedyn.experiments.chapter_7.platforms import OnChips, Pools, platform
from spikedyn.hardware.backends import Mismatch, run
from spikedyn.kit import Trial


def linear_network(
    A: np.ndarray, B: np.ndarray, pools: Pools, u: np.ndarray, dt: float, seed: int
) -> nengo.Network:
    """A pool, an input node and a probe for each state variable of a mapped system."""
    start = {"voltage": Choice([0])} if getattr(pools, "zero_voltages", False) else None
    tuning = {
        "neuron_type": getattr(nengo, pools.neuron_type)(initial_state=start),
        "max_rates": Uniform(*pools.max_rates),
        "intercepts": Uniform(*pools.intercepts),
    }
    solver, synapse, stimulus = LstsqL2(reg=pools.reg), nengo.Lowpass(pools.tau), playback(u, dt)
    with nengo.Network(seed=seed) as network:
        x = [nengo.Ensemble(pools.neurons, 1, **tuning) for _ in A]
        for post, row, gain in zip(x, A, B[:, 0], strict=True):
            nengo.Connection(nengo.Node(stimulus), post, transform=gain, synapse=synapse)
            for pre, weight in zip(x, row, strict=True):
                nengo.Connection(pre, post, transform=weight, synapse=synapse, solver=solver)
            nengo.Probe(post, solver=solver)
    return network


def pools_of(p: OnChips, trial: Trial) -> Any:
    """The `Pools` for the trial's backend."""
    return getattr(p, platform(trial.backend))


def decoded_state(
    p: OnChips, trial: Trial, A: np.ndarray, B: np.ndarray, u: np.ndarray
) -> np.ndarray:
    """Run a new `linear_network` on the trial's backend, and return its state, unfiltered."""
    network = linear_network(A, B, pools_of(p, trial), u, p.dt, trial.seed)
    data = run(
        network,
        p.duration,
        trial.backend,
        dt=p.dt,
        prepare_inputs=p.loihi.prepare_inputs,
        mismatch=Mismatch(**dict(p.mismatch), seed=trial.shared_seed("chip")),
        python={"loihi": p.loihi_python, "braindrop": p.braindrop_python}.get(trial.backend, ""),
        copy=False,
    )
    return np.hstack([data[probe] for probe in network.probes])

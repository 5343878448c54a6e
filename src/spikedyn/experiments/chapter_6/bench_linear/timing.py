"""The CPU time of a step. Sizes take turns, so a change in the machine's speed hits all alike."""

import gc
import time
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from math import ceil
from typing import Any

import nengo
import numpy as np

from spikedyn.engine.running import playback, simulator
from spikedyn.experiments.chapter_6.bench_linear.networks import reservoir
from spikedyn.experiments.chapter_6.bench_linear.params import Params
from spikedyn.experiments.chapter_6.tasks import delay_task
from spikedyn.networks import EchoState, Reservoir

_WEIGHTS = 2.5e7  # in the dense networks that are held at once
_WARM_UP = 3  # the fewest steps that bring a network back into the caches


def batches(sizes: Sequence[int], dense: bool) -> list[list[int]]:
    """The sizes that take turns. If memory forces several batches, each spans the whole range."""
    sizes = sorted(set(sizes))
    count = min(ceil(sum(n**2 for n in sizes) / _WEIGHTS), len(sizes)) if dense else 1
    return [sizes[first::count] for first in range(count)]


def step_times(
    p: Params, method: str, h: Any, seeds: Mapping[int, int], swapped: bool
) -> list[dict[str, Any]]:
    """A row for each engine, size and trial. `seeds` has one for each size."""
    gc.collect()  # the last batch's networks, which hold cycles
    rows, labels = [], []
    sims: dict[str, list[nengo.Simulator]] = {"nengo": [], "compiled": []}
    with ExitStack() as stack:
        for size, seed in seeds.items():
            built = reservoir(p, method, h, size, seed, timed=True)
            with built.network as network:
                if swapped:
                    _swap_feedback(built)
                stimulus = nengo.Node(playback(delay_task(p, seed, [p.theta]).test.input, p.dt))
                nengo.Connection(stimulus, built.inputs[0], synapse=None)
            ours = stack.enter_context(simulator(network, dt=p.dt, seed=seed))
            plain = nengo.Simulator(None, p.dt, seed, ours.model, False, optimize=False)
            sims["compiled"].append(ours)
            sims["nengo"].append(stack.enter_context(plain))
            labels.append({"size": size, "seed": seed, "n_neurons": built.size_mid})
        for engine, theirs in sims.items():
            for trial, times in enumerate(rounds(theirs, p.timing.trials, p.timing.seconds)):
                rows += [
                    {**label, "backend": engine, "trial": trial, "step_seconds": seconds}
                    for label, seconds in zip(labels, times, strict=True)
                ]
    return rows


def rounds(sims: Sequence[nengo.Simulator], trials: int, seconds: float) -> list[list[float]]:
    """In each of `trials` rounds, each simulator's time per step in a run of about `seconds`."""
    lengths = [_steps_in(sim, seconds) for sim in sims]
    return [
        [_per_step(sim, steps) for sim, steps in zip(sims, lengths, strict=True)]
        for _ in range(trials)
    ]


def _per_step(sim: nengo.Simulator, steps: int) -> float:
    sim.run_steps(max(_WARM_UP, steps // 20))
    started = time.process_time()
    sim.run_steps(steps)
    return (time.process_time() - started) / steps


def _steps_in(sim: nengo.Simulator, seconds: float) -> int:
    steps = _WARM_UP
    while (each := _per_step(sim, steps)) * steps < seconds / 5:
        steps *= 3
    return max(ceil(seconds / each), _WARM_UP)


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

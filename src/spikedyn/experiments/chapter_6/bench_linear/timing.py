"""The CPU time of a step.

The sizes are timed in turn, so that a change in the machine's speed affects them all alike.
"""

import gc
import time
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from math import ceil
from timeit import timeit
from typing import Any

import nengo

from spikedyn.engine.running import playback, simulator
from spikedyn.experiments.chapter_6.bench_linear.networks import reservoir
from spikedyn.experiments.chapter_6.bench_linear.params import Params
from spikedyn.experiments.chapter_6.tasks import delay_task
from spikedyn.kit import Trial

_WEIGHTS = 2.5e7  # the most recurrent weights to hold in memory at once
_WARM_UP = 3  # the fewest steps that bring a network back into the caches


def batches(sizes: Sequence[int], dense: bool) -> list[list[int]]:
    """Split the sizes into batches that fit in memory. Each batch spans the range of sizes."""
    sizes = sorted(set(sizes))
    count = min(ceil(sum(n**2 for n in sizes) / _WEIGHTS), len(sizes)) if dense else 1
    return [sizes[first::count] for first in range(count)]


def step_times(
    p: Params, trial: Trial, h: Any, sizes: Sequence[int], engines: Sequence[str]
) -> list[dict[str, Any]]:
    """Time the trial's method, and return a row for each engine, size and timed run."""
    gc.collect()  # frees the last batch's networks, which hold reference cycles
    rows, labels = [], []
    sims: dict[str, list[nengo.Simulator]] = {"nengo": [], "compiled": []}
    with ExitStack() as stack:
        for size in sizes:
            seed = replace(trial, condition={"size": size}).seed  # the same for every method
            built = reservoir(p, trial.condition["method"], h, size, seed, timed=True)
            with built.network as network:
                stimulus = nengo.Node(playback(delay_task(p, seed, [p.theta]).test.input, p.dt))
                nengo.Connection(stimulus, built.inputs[0], synapse=None)
            ours = stack.enter_context(simulator(network, dt=p.dt, seed=seed))
            sims["compiled"].append(ours)
            if "nengo" in engines:
                plain = nengo.Simulator(None, p.dt, seed, ours.model, False, optimize=False)
                sims["nengo"].append(stack.enter_context(plain))
            labels.append({"size": size, "seed": seed, "n_neurons": built.size_mid})
        for engine in engines:
            for index, times in enumerate(rounds(sims[engine], p.timing.trials, p.timing.seconds)):
                rows += [
                    {**label, "backend": engine, "trial": index, "step_seconds": seconds}
                    for label, seconds in zip(labels, times, strict=True)
                ]
    return rows


def rounds(sims: Sequence[nengo.Simulator], trials: int, seconds: float) -> list[list[float]]:
    """Each simulator's time per step, in each of `trials` runs that last about `seconds`."""
    lengths = [_steps_in(sim, seconds) for sim in sims]
    return [
        [_per_step(sim, steps) for sim, steps in zip(sims, lengths, strict=True)]
        for _ in range(trials)
    ]


def _per_step(sim: nengo.Simulator, steps: int) -> float:
    sim.run_steps(max(_WARM_UP, steps // 20))
    # timeit holds off the garbage collector, one pass of which can take longer than the run.
    return timeit(lambda: sim.run_steps(steps), timer=time.process_time, number=1) / steps


def _steps_in(sim: nengo.Simulator, seconds: float) -> int:
    steps = _WARM_UP
    while (each := _per_step(sim, steps)) * steps < seconds / 5:
        steps *= 3
    return max(ceil(seconds / each), _WARM_UP)

"""The four tasks. Training, validation and test are separate signals, drawn anew for each seed."""

from typing import NamedTuple

import numpy as np

from spikedyn.datasets import mackey_glass
from spikedyn.datasets.narma import narma10
from spikedyn.experiments.contest.fair_comparison.params import Params
from spikedyn.kit import derive_seed
from spikedyn.methods import Dataset, Recording
from spikedyn.signal import shift, white_noise

_PARTS = ("training", "validation", "test")


class Signal(NamedTuple):
    """A clean input, its target, and how many draws were discarded because they diverged."""

    inputs: np.ndarray
    targets: np.ndarray
    redraws: int = 0


def signal(p: Params, task: str, part: str, seed: int) -> Signal:
    """One part of a task."""
    steps = p.warmup + getattr(p, part)
    if (
        task == "mackey_glass"
    ):  # one call for the three parts, which subtracts one constant from all
        longest = p.warmup + max(p.training, p.validation, p.test) + p.horizon
        x = mackey_glass.series(3, longest, seed=derive_seed(seed, task))[_PARTS.index(part)]
        return Signal(x[:steps], x[p.horizon :][:steps])
    seed = derive_seed(seed, task, part)
    if task == "narma_10":
        return Signal(*narma10(steps, seed=seed))
    own = getattr(p, task)
    u = white_noise(steps * p.dt, own.cutoff, dt=p.dt, seed=seed)
    past = shift(u, round(own.theta / p.dt))
    return Signal(u, past if task == "delay" else u * past)


def dataset(p: Params, task: str, noise: float, seed: int) -> Dataset:
    """A task's three parts. The noise is added to the input, and the target stays clean."""
    rng, parts = np.random.default_rng(derive_seed(seed, task, "noise")), []
    for part in _PARTS:
        u, y, _ = signal(p, task, part, seed)
        parts.append([Recording(u + rng.normal(0, noise * u.std(), u.shape), y, p.warmup)])
    return Dataset(*parts)


def redraws(p: Params, task: str, seed: int) -> int:
    """How many signals were discarded in drawing a seed's `dataset`."""
    return sum(signal(p, task, part, seed).redraws for part in _PARTS)

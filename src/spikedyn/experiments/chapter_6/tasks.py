"""The tasks of the reservoir benchmarks (thesis 6.2.1), the same for every method."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from spikedyn.kit import Trial, derive_seed, role_seed
from spikedyn.signal import nrmse, shift, white_noise
from spikedyn.synapses import Lowpass


@dataclass(frozen=True)
class Part:
    """A run from rest, a row per step. The steps before `start` are neither fitted nor scored."""

    input: np.ndarray
    target: np.ndarray
    start: int


@dataclass(frozen=True)
class Task:
    """Fit to `train`, run on ``test.input``, and give the whole of that output to `errors`."""

    train: Part
    test: Part
    errors: Callable[[np.ndarray], dict[str, Any]]


def benchmark_seed(trial: Trial, benchmark: str) -> int:
    """The test seed that the experiment named `benchmark` uses for the trial of this index."""
    return role_seed(replace(trial, experiment=benchmark), "test", trial.index)


def delay_task(p: Any, seed: int, delays: Sequence[float]) -> Task:
    """Delay band-limited noise to which full-spectrum noise was added: a column for each delay.

    One run is split into a discarded start, a training part and a test part. The test's input is
    the whole run. `p` has ``cutoff``, ``rms``, ``noise``, ``discard``, ``training``,
    ``testing`` and ``dt``.
    """
    duration = p.discard + p.training + p.testing
    clean = white_noise(duration, p.cutoff, dt=p.dt, rms=p.rms, seed=derive_seed(seed, "signal"))
    u = clean + np.random.default_rng(derive_seed(seed, "noise")).normal(0, p.noise, len(clean))
    target, clean_target = (
        np.column_stack([shift(signal, round(delay / p.dt)) for delay in delays])
        for signal in (u, clean)
    )
    start, split = round(p.discard / p.dt), round((p.discard + p.training) / p.dt)

    def errors(y: np.ndarray) -> dict[str, Any]:
        return {
            "delay": delays,
            "nrmse": nrmse(y[split:], target[split:], axis=0),
            "nrmse_clean": nrmse(y[split:], clean_target[split:], axis=0),
        }

    return Task(Part(u[:split], target[:split], start), Part(u, target, split), errors)


def autocorrelation_task(p: Any, seed: int, cutoff: float) -> Task:
    """Compute u(t) u(t - θ) of band-limited noise. Training and test are separate signals.

    The published error is the filtered one. `p` has ``theta``, ``rms``, ``discard``, ``training``,
    ``testing``, ``error_tau`` and ``dt``.
    """

    def part(use: str, length: float) -> Part:
        u = white_noise(p.discard + length, cutoff, dt=p.dt, rms=p.rms, seed=derive_seed(seed, use))
        return Part(u, u * shift(u, round(p.theta / p.dt)), round(p.discard / p.dt))

    test, lowpass = part("testing", p.testing), Lowpass(p.error_tau)

    def errors(y: np.ndarray) -> dict[str, Any]:
        y, target = np.ravel(y)[test.start :], test.target[test.start :]
        return {
            "nrmse_filtered": nrmse(lowpass.filt(y, dt=p.dt), lowpass.filt(target, dt=p.dt)),
            "nrmse_unfiltered": nrmse(y, target),
        }

    return Task(part("training", p.training), test, errors)

"""Refusing a method whose output depends on inputs that are still to come."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from copy import deepcopy

import numpy as np

from spikedyn.methods.contest.fitting import Fitted, MethodError

_CUTS = (
    0.23,
    0.59,
    0.97,
)  # of the length; uneven, so that they miss the edges of a method's blocks
_ROUNDING = 1e-5  # of the output's size, which allows for single precision
_LONGEST, _MOST = 1500, 8  # rows and sequences, so that the check costs little on long data


def require_causal(fitted: Fitted, inputs: Sequence[np.ndarray]) -> None:
    """Change the input from a step on, and raise `MethodError` if an earlier output changes.

    An output may also change because the method keeps a state between calls, or draws noise. So a
    change is confirmed on fresh copies of the method, and must exceed what a plain repeat shows.
    """
    inputs = [u[:_LONGEST] for u in sorted(inputs, key=len, reverse=True)[:_MOST]]

    def itself(sequences: Sequence[np.ndarray]) -> np.ndarray:
        return np.vstack(list(fitted.predict(sequences)))

    def copied(sequences: Sequence[np.ndarray]) -> np.ndarray:
        own = fitted
        with suppress(Exception):  # not everything can be copied
            own = deepcopy(fitted)
        return np.vstack(list(own.predict(sequences)))

    if _early_change(itself, inputs, 0):
        noise = abs(copied(inputs) - copied(inputs)).max(axis=0)
        if change := _early_change(copied, inputs, 3 * noise):
            raise MethodError(f"{type(fitted.method).__name__}.predict: looks ahead; {change}")


def _early_change(
    predict: Callable[[Sequence[np.ndarray]], np.ndarray],
    inputs: Sequence[np.ndarray],
    noise: np.ndarray | float,
) -> str:
    """Which output a later input changes by more than `noise` and rounding; empty if none."""
    before, rng, spread = predict(inputs), np.random.default_rng(0), np.vstack(inputs).std(axis=0)
    allowed = noise + _ROUNDING * before.std(axis=0) + 1e-12 * abs(before).max(axis=0)
    steps = np.concatenate([np.arange(len(u)) for u in inputs])
    for cut in sorted({max(1, int(share * len(inputs[0]))) for share in _CUTS}):
        changed = [u.copy() for u in inputs]
        for u in changed:
            u[cut:] += spread * rng.choice([-1, 2], u[cut:].shape)
        moved = (abs(predict(changed) - before) > allowed).any(axis=1) & (steps < cut)
        if moved.any():
            return f"the input from step {cut} on changes the output at step {steps[moved].min()}"
    return ""

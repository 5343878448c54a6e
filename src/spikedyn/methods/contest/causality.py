"""Refusing a method whose output depends on inputs that are still to come."""

from collections.abc import Sequence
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
    """Change the input from a step on, and raise `MethodError` if an earlier output changes."""
    inputs = [u[:_LONGEST] for u in sorted(inputs, key=len, reverse=True)[:_MOST]]

    def afresh(sequences: Sequence[np.ndarray]) -> np.ndarray:
        own = fitted
        if varies:  # a method that keeps a state or a generator between calls repeats in a copy
            with suppress(Exception):
                own = deepcopy(fitted)
        return np.vstack(list(own.predict(sequences)))

    varies = False
    before, again = afresh(inputs), afresh(inputs)
    if varies := not np.array_equal(before, again):
        before, again = afresh(inputs), afresh(inputs)
    allowed = 3 * abs(again - before).max(axis=0) + _ROUNDING * before.std(axis=0)
    allowed += 1e-12 * abs(before).max(axis=0)

    rng, spread = np.random.default_rng(0), np.vstack(inputs).std(axis=0)
    steps = np.concatenate([np.arange(len(u)) for u in inputs])
    for cut in sorted({max(1, int(share * len(inputs[0]))) for share in _CUTS}):
        changed = [u.copy() for u in inputs]
        for u in changed:
            u[cut:] += spread * rng.choice([-1, 2], u[cut:].shape)
        moved = (abs(afresh(changed) - before) > allowed).any(axis=1) & (steps < cut)
        if moved.any():
            raise MethodError(
                f"{type(fitted.method).__name__}.predict: looks ahead; changing the input from "
                f"step {cut} on changed the output at step {steps[moved].min()}"
            )

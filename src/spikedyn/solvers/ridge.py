"""`nengo.solvers.LstsqL2`'s solution for many long signals, summed a block of rows at a time."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import linalg

from spikedyn.compiled.memory import aligned_zeros
from spikedyn.engine import native
from spikedyn.engine.opcodes import PANEL

_BLOCK = 384  # rows


def ridge(activities: np.ndarray, targets: np.ndarray, reg: float) -> np.ndarray:
    """The decoders of ``LstsqL2(reg=reg)``. Neurons that are always silent cost nothing."""
    n = activities.shape[1]
    # With negative activities, silence may be the highest rate, which sets the regularisation.
    live = np.flatnonzero(activities.any(axis=0)) if activities[-1].min() == 0 else np.arange(n)
    if len(live) in (0, n):
        return ridges(activities.__getitem__, n, [(targets, reg)])[0]
    decoders = np.zeros((n, *targets.shape[1:]))
    (decoders[live],) = ridges(
        lambda rows: activities[rows].take(live, axis=1, mode="clip"), len(live), [(targets, reg)]
    )
    return decoders


def ridges(
    rates: Callable[[slice], np.ndarray], n: int, fits: Sequence[tuple[np.ndarray, float]]
) -> list[np.ndarray]:
    """`ridge` for each ``(targets, reg)`` of `fits`, from one Gram matrix.

    ``rates(rows)`` gives those rows of the `n` neurons' activities, so they need never all be held.
    """
    targets = np.column_stack([y for y, _ in fits])
    gram, peak = _gram(rates, n, targets)
    if not np.isfinite(gram.diagonal()).all():
        raise FloatingPointError("the activities or the targets are not finite")
    solutions, start = [], n
    for y, reg in fits:
        square = gram[:n, :n].copy()
        square.flat[:: n + 1] += len(y) * (reg * peak) ** 2
        factor = linalg.cho_factor(square.T, lower=True, overwrite_a=True, check_finite=False)
        cross = gram[:n, start : (start := start + y[0].size)]
        solution = linalg.cho_solve(factor, cross, check_finite=False)
        solutions.append(solution.reshape(n, *y.shape[1:]))
    return solutions


def _gram(
    rates: Callable[[slice], np.ndarray], n: int, targets: np.ndarray
) -> tuple[np.ndarray, float]:
    """The Gram matrix's upper triangle, for activities beside targets, and the highest rate."""
    whole, count = n // PANEL, -(-(n + targets.shape[1]) // PANEL)
    gram, peak = aligned_zeros((count * PANEL, count * PANEL)), -np.inf
    space, pairs = aligned_zeros(count * _BLOCK * PANEL), np.empty(2 * _BLOCK, np.int64)
    for start in range(0, len(targets), _BLOCK):
        rows = slice(start, start + _BLOCK)
        block = rates(rows)
        m, peak = len(block), max(peak, block.max())
        padding = np.zeros((m, count * PANEL - n - targets.shape[1]))
        rest = np.hstack([block[:, whole * PANEL :], targets[rows], padding])
        panels = space[: count * m * PANEL].reshape(count, m, PANEL)
        panels[:whole] = block[:, : whole * PANEL].reshape(m, whole, PANEL).swapaxes(0, 1)
        panels[whole:] = rest.reshape(m, -1, PANEL).swapaxes(0, 1)
        slots = np.arange(count * m, dtype=np.int64)
        native.call("tuning.gram", m, count, panels, slots, gram, pairs)
    return gram, peak

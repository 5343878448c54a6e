"""The Gram matrix of long signals, by the engine's tiled kernel. It takes half the time of BLAS."""

from collections.abc import Iterable

import numpy as np

from spikedyn.compiled.memory import aligned_zeros
from spikedyn.engine import native
from spikedyn.engine.opcodes import PANEL

ROWS = 384
"""The rows that are multiplied at once, so that they stay in the processor's cache."""


def gram(blocks: Iterable[np.ndarray], targets: np.ndarray, n: int) -> tuple[np.ndarray, float]:
    """The upper triangle of ``X.T @ X`` for ``X = hstack([A, targets])``, and ``A.max()``.

    `blocks` are consecutive rows of A, which has `n` columns. The result is padded with zeros.
    """
    whole, count = n // PANEL, -(-(n + targets.shape[1]) // PANEL)
    total, peak, start = aligned_zeros((count * PANEL, count * PANEL)), -np.inf, 0
    space, pairs = aligned_zeros(count * ROWS * PANEL), np.empty(2 * ROWS, np.int64)
    for rows in (block[i : i + ROWS] for block in blocks for i in range(0, len(block), ROWS)):
        m, peak = len(rows), max(peak, rows.max())
        padding = np.zeros((m, count * PANEL - n - targets.shape[1]))
        rest = np.hstack([rows[:, whole * PANEL :], targets[start : (start := start + m)], padding])
        # The kernel reads X in panels of a few columns, each of which is contiguous.
        panels = space[: count * m * PANEL].reshape(count, m, PANEL)
        panels[:whole] = rows[:, : whole * PANEL].reshape(m, whole, PANEL).swapaxes(0, 1)
        panels[whole:] = rest.reshape(m, -1, PANEL).swapaxes(0, 1)
        slots = np.arange(count * m, dtype=np.int64)
        native.call("tuning.gram", m, count, panels, slots, total, pairs)
    return total, peak

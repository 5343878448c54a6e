"""Decoder solves that stay cheap for large, low-dimensional ensembles."""

from typing import Any

import nengo
import numpy as np
from nengo.builder import Builder, Model
from nengo.builder.connection import get_eval_points, get_targets, solve_for_decoders
from nengo.params import IntParam
from nengo.solvers import LstsqL2

from spikedyn.engine.building import build_decoders, solve

_POINTS = {1: 512, 2: 4096}


class CompactLstsqL2(LstsqL2):
    """`LstsqL2`, on a summary of the ensemble's evaluation points.

    Nengo uses two points per neuron, so its solve takes O(n³) time and O(n²) memory. In few
    dimensions, a fixed number of well-placed points describes the same problem in O(n). The
    points are split at medians into cells of equal share, and each cell's centre stands for it.
    The neurons are those that the seed gives with any other solver.

    Parameters
    ----------
    weights, reg
        As for `LstsqL2`.
    points : int, optional
        The number of cells, rounded up to a power of two. The default is 512 in one dimension and
        4,096 in two, which keeps a smooth function's decoded value within 1e-3 of `LstsqL2`'s. In
        more dimensions, or for a function given as an array, every point is used.
    """

    points = IntParam("points", low=1, optional=True)

    def __init__(self, weights: bool = False, reg: float = 0.1, points: int | None = None) -> None:
        super().__init__(weights=weights, reg=reg)
        self.points = points


def _centres(points: np.ndarray, count: int) -> np.ndarray:
    if points.shape[1] == 1:  # the cells are runs of the sorted points
        edges = np.array([0, len(points)])
        while len(edges) <= count:
            edges = np.union1d(edges, edges[:-1] + np.diff(edges) // 2)
        sizes = np.diff(edges)[:, None].astype(points.dtype)
        return np.add.reduceat(np.sort(points, axis=0), edges[:-1]) / sizes
    cells = [points]
    while len(cells) < count:
        ordered = (cell[np.argsort(cell[:, np.ptp(cell, axis=0).argmax()])] for cell in cells)
        cells = [
            half for cell in ordered for half in (cell[: len(cell) // 2], cell[len(cell) // 2 :])
        ]
    return np.array([cell.mean(axis=0) for cell in cells])


@Builder.register(CompactLstsqL2)
def _build(
    model: Model, solver: CompactLstsqL2, conn: nengo.Connection, rng: Any
) -> tuple[Any, ...]:
    ensemble, start = conn.pre_obj, rng.get_state()
    points = get_eval_points(model, conn, rng)
    count = solver.points or _POINTS.get(ensemble.dimensions, len(points))
    if len(points) < 2 * count or isinstance(conn.function, np.ndarray):
        rng.set_state(start)
        return build_decoders(model, conn, rng)
    points, built = _centres(points, count), model.params[ensemble]
    if solved := solve(model, conn, points):
        return solved
    x = points @ (built.encoders.T / ensemble.radius)
    decoders, info = solve_for_decoders(
        conn, built.gain, built.bias, x, get_targets(conn, points), rng
    )
    return points, decoders.T, info

"""Ridge regression on long signals, with the regularisation of `nengo.solvers.LstsqL2`."""

from collections.abc import Iterable, Sequence
from typing import Any

import nengo
import numpy as np
from nengo.builder.ensemble import get_gain_bias
from nengo.builder.network import seed_network
from scipy import linalg

from spikedyn.solvers.kernels.gram import ROWS, gram

Fits = Sequence[tuple[np.ndarray, float]]
"""Pairs of targets, with a row for each sample, and their ``reg``."""


def ridge(activities: np.ndarray, targets: np.ndarray, reg: float) -> np.ndarray:
    """The decoders that ``LstsqL2(reg=reg)`` finds. Neurons that never fire cost nothing."""
    firing = activities.any(axis=0)
    # With negative activities, a silent neuron's 0 may be the maximum, which scales `reg`.
    if firing.all() or activities.max() <= 0:
        return ridges([activities], activities.shape[1], [(targets, reg)])[0]
    decoders = np.zeros((activities.shape[1], *targets.shape[1:]))
    (decoders[firing],) = ridges([activities.compress(firing, 1)], firing.sum(), [(targets, reg)])
    return decoders


def ridges(blocks: Iterable[np.ndarray], n: int, fits: Fits) -> list[np.ndarray]:
    """Solve ``(AᵀA + m (reg max A)² I) d = AᵀY`` for each fit, forming AᵀA only once.

    `blocks` are consecutive rows of the m × `n` activities A, so A need never be held whole.
    """
    products, peak = gram(blocks, np.column_stack([y for y, _ in fits]), n)
    if not np.isfinite(products.diagonal()).all():
        raise FloatingPointError("the activities or the targets are not finite")
    solutions, start = [], n
    for y, reg in fits:
        penalised = products[:n, :n].copy()
        np.fill_diagonal(penalised, penalised.diagonal() + len(y) * (reg * peak) ** 2)
        factor = linalg.cho_factor(penalised.T, lower=True, overwrite_a=True, check_finite=False)
        cross = products[:n, start : (start := start + y[0].size)]
        solution = linalg.cho_solve(factor, cross, check_finite=False)
        solutions.append(solution.reshape(-1, *y.shape[1:]))
    return solutions


def solve_together(network: nengo.Network, ensemble: nengo.Ensemble, fits: Fits) -> None:
    """Set the decoders of each connection out of `ensemble`, in order, from one Gram matrix.

    Nengo would compute the rates and their Gram matrix again for each connection. `network` must be
    the seeded top-level network. The ensemble must have a radius of 1, and its evaluation points
    and its encoders, which are not normalised, must be arrays.
    """
    seeds: dict[Any, int] = {}
    seed_network(network, seeds, {})
    ensemble.seed = int(seeds[ensemble])  # or adding to the network would change the neurons
    gain, bias, _, _ = get_gain_bias(ensemble, np.random.RandomState(ensemble.seed))
    points, encoders, neurons = ensemble.eval_points, ensemble.encoders, ensemble.neuron_type
    blocks = np.split(points, range(ROWS, len(points), ROWS))
    solved = ridges((neurons.rates(x @ encoders.T, gain, bias) for x in blocks), len(gain), fits)
    decoded = [c for c in network.all_connections if c.pre_obj is ensemble]
    for connection, decoders in zip(decoded, solved, strict=True):
        connection.solver = nengo.solvers.NoSolver(decoders)

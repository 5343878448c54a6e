import nengo
import numpy as np
import pytest

from spikedyn.engine.running import simulator
from spikedyn.solvers import CompactLstsqL2


def solve(ensemble, solvers, function=None):
    with nengo.Network(seed=0) as network:
        pool = nengo.Ensemble(**ensemble)
        out = nengo.Node(size_in=pool.dimensions)
        connections = [
            nengo.Connection(pool, out, function=function, solver=solver) for solver in solvers
        ]
    with simulator(network) as sim:
        x = nengo.dists.UniformHypersphere().sample(500, pool.dimensions, np.random.RandomState(1))
        rates = nengo.builder.ensemble.get_activities(sim.data[pool], pool, x * pool.radius)
        return [(rates @ sim.data[c].weights.T, len(sim.data[c].eval_points)) for c in connections]


@pytest.mark.parametrize("function", [None, np.square])
@pytest.mark.parametrize(("dimensions", "points", "cells"), [(1, 3000, 512), (2, 12_000, 4096)])
def test_decoded_values_are_within_1e_3_of_the_full_solve(dimensions, points, cells, function):
    ensemble = {"n_neurons": 700, "dimensions": dimensions, "n_eval_points": points}
    (full, _), (compact, used) = solve(
        ensemble, [nengo.solvers.LstsqL2(), CompactLstsqL2()], function
    )
    assert used == cells
    assert abs(full - compact).max() < 1e-3


def test_few_points_are_all_used():
    (full, count), (compact, used) = solve(
        {"n_neurons": 50, "dimensions": 3}, [nengo.solvers.LstsqL2(), CompactLstsqL2()]
    )
    assert used == count
    np.testing.assert_array_equal(full, compact)

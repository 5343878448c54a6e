import nengo
import numpy as np
import pytest
from nengo.solvers import LstsqL2

from spikedyn.engine.running import simulator
from spikedyn.hardware.decoders import Shared
from spikedyn.solvers import CompactLstsqL2


def weights(wrap):
    with nengo.Network(seed=0) as network:
        a, b, sink = nengo.Ensemble(20, 2), nengo.Ensemble(20, 2), nengo.Node(size_in=2)
        for pre, solver, options in [
            (a, LstsqL2(), {"function": np.square}),
            (a, LstsqL2(), {}),
            (a, LstsqL2(), {"transform": -2}),
            (a, LstsqL2(), {"eval_points": np.eye(2)}),
            (a[::-1], LstsqL2(), {}),
            (a, LstsqL2(reg=0.5), {}),
            (a, CompactLstsqL2(points=16), {}),
            (b, LstsqL2(), {}),
        ]:
            nengo.Connection(pre, sink, solver=wrap(solver), **options)
    with simulator(network) as sim:
        return [sim.data[c].weights for c in network.connections]


def test_only_equal_problems_share_their_decoders():
    assert np.array(weights(Shared)) == pytest.approx(np.array(weights(lambda s: s)), abs=1e-15)

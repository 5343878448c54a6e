import nengo

from spikedyn.engine.running import simulator
from spikedyn.neurons.nengo2 import nengo2_ensemble


def test_voltages_start_at_zero_and_intercepts_reach_one():
    with nengo.Network(seed=0) as model:
        ensemble = nengo.Ensemble(200, 1, **nengo2_ensemble())
    with simulator(model, engine="nengo") as sim:
        assert not sim.signals[sim.model.sig[ensemble.neurons]["voltage"]].any()
        assert sim.data[ensemble].intercepts.max() > 0.9

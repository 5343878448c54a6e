"""Compiled solves, against Nengo's own."""

import nengo
import numpy as np
import pytest
from nengo.dists import Choice, Uniform

from spikedyn import Network
from spikedyn.engine import building
from spikedyn.engine.running import simulator


class Doubled(nengo.LIF):
    def rates(self, x, gain, bias):
        return 2 * super().rates(x, gain, bias)


def built(engine, solver=nengo.solvers.LstsqL2(), function=np.square, **ensemble):
    with nengo.Network(seed=3) as network:
        x = nengo.Ensemble(**{"n_neurons": 131, "dimensions": 2, **ensemble})
        y = nengo.Ensemble(5, x.dimensions)
        connection = nengo.Connection(x, y, function=function, solver=solver)
    with simulator(network, engine=engine) as sim:
        return sim.data[connection]


@pytest.mark.parametrize(
    ("compiled", "arguments"),
    [
        (True, {}),
        (True, {"dimensions": 1, "n_neurons": 1117, "n_eval_points": 101}),
        (True, {"dimensions": 5, "radius": 3, "n_eval_points": 2100}),
        (True, {"dimensions": 3, "n_neurons": 2300, "n_eval_points": 48}),
        (True, {"intercepts": Uniform(0.9, 1), "encoders": Choice([[1, 0], [0, -1]])}),
        (True, {"neuron_type": nengo.AdaptiveLIF(tau_rc=0.05, tau_ref=0.001, amplitude=0.1)}),
        (True, {"neuron_type": nengo.PoissonSpiking(nengo.RectifiedLinear(amplitude=2))}),
        (True, {"neuron_type": nengo.SpikingRectifiedLinear()}),
        (True, {"solver": nengo.solvers.LstsqL2(weights=True, reg=0.01)}),
        (False, {"neuron_type": Doubled()}),
        (False, {"neuron_type": nengo.Sigmoid()}),
        (False, {"solver": nengo.solvers.LstsqL2nz()}),
        (False, {"n_neurons": 10}),
    ],
)
def test_decoders_are_nengos(compiled, arguments, monkeypatch):
    solves, decoders = [], building.TuningCurves.decoders
    monkeypatch.setattr(
        building.TuningCurves, "decoders", lambda *given: solves.append(1) or decoders(*given)
    )
    ours, nengos = built("compiled", **arguments), built("nengo", **arguments)
    assert len(solves) == compiled
    assert abs(ours.weights - nengos.weights).max() < 1e-9 * abs(nengos.weights).max()
    assert np.allclose(ours.solver_info["rmses"], nengos.solver_info["rmses"], rtol=1e-9, atol=0)
    assert np.array_equal(ours.eval_points, nengos.eval_points)


@pytest.mark.parametrize("points", [1, 30, 700])
def test_decoded_values_are_the_rates_times_the_decoders(points):
    rng, kind = np.random.default_rng(0), nengo.LIF()
    x, encoders, decoders = (rng.normal(size=(n, 3)) for n in (points, 61, 61))
    gain, bias = rng.uniform(0, 2, 61), rng.uniform(-9, 2, 61)
    decoded = building.TuningCurves(kind, x, encoders, gain, bias).decode(decoders)
    assert abs(decoded - kind.rates(x @ encoders.T, gain, bias) @ decoders).max() < 1e-9


def test_silent_neurons_and_undefined_targets_are_refused_as_in_nengo():
    with pytest.raises(nengo.exceptions.BuildError, match="all zero"):
        built("compiled", gain=np.ones(131), bias=np.full(131, -5))
    with pytest.raises(ValueError, match="infs or NaNs"):
        built("compiled", function=lambda x: x * np.nan)


@pytest.mark.parametrize("dimensions", [1, 3])
def test_our_network_draws_nengos_points(dimensions):
    def draws(kind):
        with kind(seed=1) as network:
            ensemble = nengo.Ensemble(21, dimensions)
        with simulator(network) as sim:
            built = sim.data[ensemble]
        return np.concatenate([built.eval_points, built.encoders, built.gain], axis=None)

    assert np.array_equal(draws(Network), draws(nengo.Network))

import nengo
import numpy as np
import pytest
from nengo.exceptions import ValidationError

from spikedyn.networks import EchoState, Reservoir
from spikedyn.signal import nrmse, shift

NOISE = nengo.processes.WhiteSignal(5, high=10, y0=0)


def test_an_echo_state_network_follows_its_equation():
    esn = EchoState(30, 2, recurrent_synapse=0.01, radii=[1, 4], gain=0.8, seed=0)
    assert abs(np.linalg.eigvals(esn.W)).max() == pytest.approx(0.8)
    _, (u, rates, readout) = esn.run(0.1, 0.001, NOISE, seed=1)
    filtered, decay = np.zeros(30), np.exp(-0.1)
    for now, expected in zip(u, rates, strict=True):
        rate = np.tanh(esn.W_in @ now + esn.W_bias[:, 0] + esn.W @ filtered)
        filtered = decay * filtered + (1 - decay) * rate
        np.testing.assert_allclose(rate, expected, atol=1e-12)
    assert readout is None


def test_a_trained_readout_generalises_and_works_inside_a_model():
    with nengo.Network() as model:
        esn = EchoState(80, 1, readout_synapse=0.005, radii=10, gain=0.9, seed=0)
        solver = nengo.solvers.LstsqL2(reg=1e-5)
        esn.train(lambda u: -u, 0.5, 0.001, NOISE, seed=0, solver=solver)
        esn.train(lambda u: shift(u, 20), 2, 0.001, NOISE, seed=0, t_init=0.2, solver=solver)
        stimulus = nengo.Node(NOISE)
        nengo.Connection(stimulus, esn.input, synapse=None)
        u, y = nengo.Probe(stimulus), nengo.Probe(esn.output)
    with nengo.Simulator(model, seed=5) as sim:
        sim.run(1)
    assert nrmse(sim.data[y][200:], shift(sim.data[u], 20)[200:]) < 0.1


def test_unseeded_neurons_are_the_same_after_training():
    with nengo.Network():
        pools = [nengo.Ensemble(40, 1, neuron_type=nengo.LIFRate()) for _ in range(2)]
        reservoir = Reservoir(pools, [pool.neurons for pool in pools])
    decoders, info = reservoir.train(lambda u: u[:, 0] - u[:, 1], 2, 0.001, NOISE, seed=0)
    _, (u, _, y) = reservoir.run(0.5, 0.001, NOISE, seed=1)
    assert decoders.shape == (80, 1)
    assert info["data_mid"].shape == (2000, 80)
    assert nrmse(y, u[:, 0] - u[:, 1]) < 0.1


def test_bad_training_arguments_are_named():
    esn = EchoState(5, 1, seed=0)
    with pytest.raises(ValidationError, match="t_init"):
        esn.train(np.sin, 0.1, 0.001, NOISE, t_init=0.1)
    with pytest.raises(ValidationError, match="1 rows for 100 steps"):
        esn.train(np.max, 0.1, 0.001, NOISE)
    with pytest.raises(ValidationError, match="function: is NaN"):
        esn.train(lambda u: u * np.nan, 0.1, 0.001, NOISE)


def test_a_probe_made_before_training_sees_the_latest_readout():
    with nengo.Network():
        node = nengo.Node(size_in=1)
        reservoir = Reservoir(node, node)
        probe = nengo.Probe(reservoir.output)
    for weights in ([2.0], [1.0, -3.0]):
        exact = nengo.solvers.Lstsq()
        reservoir.train(lambda u, w=weights: u * w, 0.1, 0.001, NOISE, solver=exact)
        sim, (u, _, _) = reservoir.run(0.1, 0.001, NOISE)
        np.testing.assert_allclose(sim.data[probe], u * weights, atol=1e-12)


def test_a_generator_seeds_the_weights_and_advances():
    rng = np.random.default_rng(0)
    first, second, again = (EchoState(9, 1, rng=r).W for r in (rng, rng, np.random.default_rng(0)))
    np.testing.assert_array_equal(first, again)
    assert not np.allclose(first, second)


def test_a_run_with_no_seed_anywhere_says_so():
    with nengo.Network():
        pool = nengo.Ensemble(5, 1)
        reservoir = Reservoir(pool, pool.neurons)
    with pytest.warns(UserWarning, match="has no seed"):
        reservoir.run(0.01, 0.001, NOISE)

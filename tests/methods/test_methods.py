"""Each method against what it should compute."""

from itertools import combinations_with_replacement

import nengo
import numpy as np
import pytest
from reservoirpy.nodes import Reservoir
from sklearn.linear_model import Ridge

from spikedyn import methods
from spikedyn.hardware import backends
from spikedyn.methods import METHODS, Terms, refit, split_by_time
from spikedyn.methods.contest.causality import require_causal
from spikedyn.methods.filters import monomials
from spikedyn.networks import EchoState
from spikedyn.signal import shift, white_noise

SMALL = Terms(size=40, neurons=5, updates=60)
SHORT = {
    "linear_dn": {"theta": 5},
    "nvar": {"span": 4},
    "rate_dn": {"theta": 5, "order": 4},
    "spiking_dn": {"theta": 5, "order": 4, "sample_ms": 20},
    "lstm": {"window": 30, "share": 0.5},
}


def noise(steps, seed, cutoff=60):
    return white_noise(steps / 1000, cutoff, seed=seed)


@pytest.fixture(scope="module")
def mixture():
    """Two inputs far from zero, and a target that needs the past of one and the present of both."""
    a, b = noise(900, 0), noise(900, 1)
    return split_by_time(np.column_stack([a + 100, 50 * b]), 7 + shift(a, 3) - b)


@pytest.mark.parametrize("name", [name for name in METHODS if name != "persistence"])
def test_a_method_learns_resets_repeats_and_is_causal(name, mixture):
    fitted = refit(name, SHORT.get(name, {}), mixture, SMALL, seed=1)
    assert fitted.error(mixture.test) < 0.55  # either input alone gives 0.7
    assert 0 < fitted.costs()["state_size"] <= SMALL.size

    u = mixture.test[0].inputs
    _, second = fitted.predict([u[:37], u[50:150]])
    np.testing.assert_allclose(second, fitted.predict(u[50:150]), atol=1e-6)
    again = refit(name, SHORT.get(name, {}), mixture, SMALL, seed=1)
    np.testing.assert_array_equal(again.predict(u[:80]), fitted.predict(u[:80]))
    require_causal(fitted, [u[:100]])


def test_persistence_repeats_the_series_and_otherwise_answers_the_mean():
    x, other = 300 + np.arange(400) / 50 + np.sin(np.arange(400)), noise(400, 0)
    data = split_by_time(np.column_stack([other, x])[:-3], x[3:], gap=3)
    u = data.test[0].inputs
    np.testing.assert_array_equal(refit("persistence", {}, data, seed=0).predict(u), u[:, 1:])

    data = split_by_time(other, x)
    (training,) = data.training
    y = refit("persistence", {}, data, seed=0).predict(other)
    np.testing.assert_allclose(y, training.targets[training.start :].mean())


def test_the_linear_filter_is_scikit_learns_ridge():
    u, y = np.random.default_rng(0).normal(size=(2, 1, 5000, 1))
    ours = methods.LinearFilter(span=4, reg=0.1)
    ours.fit(u, y, warmup=10)
    taps = np.hstack([*(shift(u[0], lag) for lag in range(4)), np.ones((5000, 1))])
    penalty = 4990 * (0.1 * taps[10:].max()) ** 2
    theirs = Ridge(penalty, fit_intercept=False).fit(taps[10:], y[0, 10:, 0])
    np.testing.assert_allclose(ours.predict(u)[0, :, 0], theirs.predict(taps), atol=1e-12)


def test_the_readout_regularises_noise_and_not_an_exact_relation():
    u, unrelated = np.random.default_rng(0).normal(size=(2, 1, 120, 1))
    exact, noisy, free = (methods.LinearFilter(span=60, reg=reg) for reg in (None, None, 1e-7))
    exact.fit(u, shift(u[0], 3)[None])
    np.testing.assert_allclose(exact.weights[:, 0], np.eye(61)[3], atol=1e-8)
    for method in (noisy, free):
        method.fit(u, unrelated)
    assert np.linalg.norm(noisy.weights) < 0.3 * np.linalg.norm(free.weights)


def test_monomials_are_every_product_once():
    primes = [2, 3, 5, 7]
    expected = [np.prod(c) for d in (1, 2, 3) for c in combinations_with_replacement(primes, d)]
    assert sorted(monomials(np.array([primes]), 3)[0]) == sorted(expected)


def test_the_nvar_finds_a_product_and_has_210_weights_at_six_taps_of_degree_four():
    u = np.random.default_rng(0).normal(size=(1, 1000, 1))
    y = (u[0] * shift(u[0], 25) ** 2)[None]
    nvar = methods.NVAR(size=209, span=26, degree=4)
    nvar.fit(u, y)
    assert list(nvar.lags) == [0, 5, 10, 15, 20, 25]
    assert nvar.costs()["parameters"] == 210
    np.testing.assert_allclose(nvar.predict(u), y, atol=1e-5)


@pytest.mark.parametrize("size", [1, 4])
def test_the_linear_dn_sees_the_present_input(size):
    """Its first state after a unit step is that of a zero-order hold, close to 1 / theta."""
    dn, u = methods.LinearDN(size=size, theta=100, degree=1), np.ones((1, 20, 1))
    dn.fit(u, u)
    assert next(dn._values(u))[0, 0] == pytest.approx(0.01, rel=0.05)


@pytest.mark.parametrize("leak", [0.3, 1])
def test_the_esn_has_the_states_of_reservoirpy(leak):
    u = noise(300, 0)[None, :, None]
    esn = methods.ESN(size=30, seed=2, leak=leak, gain=0.9, input_gain=0.4, bias=0.7)
    esn.fit(u, u)
    drawn = EchoState(30, 2, gain=0.9, include_bias=False, seed=2, add_to_container=False)
    theirs = Reservoir(W=drawn.W, Win=0.8 * drawn.W_in[:, :1], bias=1.4 * drawn.W_in[:, 1], lr=leak)
    np.testing.assert_allclose(np.vstack(list(esn._values(u))), theirs.run(u[0]), atol=1e-10)


def test_the_spiking_dn_is_a_network_that_nengo_runs(mixture):
    fitted = refit("spiking_dn", SHORT["spiking_dn"], mixture, SMALL, seed=1)
    u, network = mixture.test[0].inputs[:100], fitted.network()
    with network:
        process = nengo.processes.PresentInput(u, network.sample_seconds)
        nengo.Connection(nengo.Node(process), network.input, synapse=None)
        probe = nengo.Probe(network.output)
        spikes = [nengo.Probe(pool.neurons) for pool in network.all_ensembles]
    with nengo.Simulator(network, progress_bar=False) as sim:
        sim.run(100 * network.sample_seconds)
    y = fitted.predict(u)
    np.testing.assert_allclose(sim.data[probe][19::20], y, atol=1e-6)
    counted = sum(np.count_nonzero(sim.data[pool]) for pool in spikes)
    assert fitted.costs()["spikes"] == pytest.approx(counted / 100, rel=0.05)
    assert fitted.costs()["neurons"] == network.n_neurons == 200


def test_the_spiking_dn_keeps_its_accuracy_on_loihis_emulator(mixture):
    """A slow synapse needs a strong input, and magnifies any error in the neurons' rates."""
    fitted = refit("spiking_dn", {**SHORT["spiking_dn"], "tau": 0.3}, mixture, SMALL, seed=1)
    assert fitted.error(mixture.test, loihi=True) < 1.3 * fitted.error(mixture.test) < 0.8

    u, network = mixture.test[0].inputs[:100], fitted.network(loihi=True)
    with network:
        process = nengo.processes.PresentInput(u, network.sample_seconds)
        nengo.Connection(nengo.Node(process), network.input, synapse=None)
        probe = nengo.Probe(network.output)
    y = backends.run(network, 100 * network.sample_seconds, "loihi_emulator")[probe][19::20]
    assert np.sqrt(np.mean((y - fitted.predict(u, loihi=True)) ** 2)) < 0.4 * y.std()


def test_a_sample_of_any_length_is_read_once(mixture):
    """Rounding in the probe's period would drop or double a row somewhere in a long run."""
    u = np.resize(mixture.test[0].inputs, (2500, 2))
    for ms in (3, 7, 9, 11, 13, 19):
        fitted = refit("rate_dn", {"sample_ms": ms, "order": 1}, mixture, Terms(size=4), seed=0)
        assert fitted.predict(u).shape == (2500, 1)

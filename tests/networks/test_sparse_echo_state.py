import numpy as np
import pytest
from nengo.exceptions import ValidationError
from scipy import sparse

from spikedyn.engine.running import playback
from spikedyn.networks import SparseEchoState
from spikedyn.networks.sparse_echo_state import spectral_radius


@pytest.mark.parametrize(("n", "k"), [(1, 1), (500, 1), (500, 2), (400, 10), (400, 80), (20, 20)])
def test_each_neuron_hears_k_others_and_the_spectral_radius_is_the_gain(n, k):
    weights = SparseEchoState(n, 1, k, gain=0.9, seed=k).W.toarray()
    assert set(np.count_nonzero(weights, axis=1)) == {k}
    assert abs(np.linalg.eigvals(weights)).max() == pytest.approx(0.9, rel=1e-6)


def test_the_radius_of_a_ring_is_its_geometric_mean_and_that_of_a_chain_is_zero():
    weights = np.random.default_rng(0).uniform(0.8, 1.2, 310)
    ring = np.roll(np.diag(weights), 1, axis=0)
    assert spectral_radius(sparse.csr_matrix(ring)) == pytest.approx(np.exp(np.log(weights).mean()))
    assert spectral_radius(sparse.csr_matrix(np.tril(ring))) == 0


@pytest.mark.parametrize("engine", ["compiled", "nengo"])
def test_the_states_follow_the_leaky_recurrence(engine):
    esn, u = SparseEchoState(30, 2, 4, radii=[1, 3], seed=0), np.sin(np.arange(100)).reshape(50, 2)
    esn.engine = engine
    _, (_, states, _) = esn.run(0.05, 0.001, playback(u))
    decay, feedback = np.exp(-0.001 / 0.005), np.zeros(30)
    for row, state in zip(u, states, strict=True):
        expected = np.tanh(esn.W_in @ row + esn.W_bias[:, 0] + feedback)
        np.testing.assert_allclose(state, expected, atol=1e-10)
        feedback = decay * feedback + (1 - decay) * (esn.W @ expected)


def test_a_seed_repeats_the_weights():
    first, again, other = (SparseEchoState(20, 1, 3, seed=s).W.toarray() for s in (0, 0, 1))
    assert (first == again).all()
    assert (first != other).any()


@pytest.mark.parametrize(
    ("name", "value"),
    [("in_degree", 0), ("in_degree", 11), ("in_degree", 0.2), ("gain", -1), ("radii", [1, 2])],
)
def test_bad_arguments_are_named(name, value):
    with pytest.raises(ValidationError, match=name):
        SparseEchoState(10, 1, **{"in_degree": 2, name: value})

import numpy as np
import pytest

from spikedyn.experiments.chapter_6.activity import activity
from spikedyn.networks import EchoState, SparseEchoState
from spikedyn.networks.echo_kernel import echoes


@pytest.mark.parametrize("n", [1, 64, 150])
def test_small_changes_about_a_bias_keep_their_precision(n):
    rng = np.random.default_rng(0)
    whole = rng.integers(-32767, 32768, (n, n))
    whole[0, 0] = 32767  # so that 16 bits hold the weights exactly
    W, inputs = whole / 32767 / np.sqrt(n) / 2, rng.uniform(-0.5, 0.5, (n, 2))
    u = np.column_stack([rng.normal(0, 1e-3, 451), np.ones(451)])
    feedback, filtered, expected = np.zeros(n), np.zeros(n), []
    for row in u:
        expected.append(filtered)
        r = np.tanh(inputs @ row + feedback)
        feedback, filtered = 0.3 * feedback + 0.7 * W @ r, 0.6 * filtered + 0.4 * r
    errors = abs(echoes(W, inputs, u, 0.3, 0.6) - expected)
    assert errors.max() < 1e-6
    assert errors[300:].max() < 1e-9


@pytest.mark.parametrize(
    ("kind", "sizes", "gain"),
    [(EchoState, (210, 1), 0), (EchoState, (210, 1), 1.1), (SparseEchoState, (210, 1, 40), 1.1)],
)
def test_a_large_esn_runs_as_on_nengo(kind, sizes, gain):
    esn = kind(*sizes, recurrent_synapse=0.005, readout_synapse=0.01, radii=2, gain=gain, seed=0)
    u = np.random.default_rng(0).normal(size=60)
    ours, theirs = (activity(esn, u, 0.002, 0, engine) for engine in ("compiled", "nengo"))
    np.testing.assert_allclose(ours, theirs, atol=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_arnoldis_iteration_finds_the_spectral_radius(seed):
    W = EchoState(310, 1, gain=1.1, seed=seed).W
    assert abs(np.linalg.eigvals(W)).max() == pytest.approx(1.1, rel=1e-11)

import nengo
import numpy as np
import pytest
from nengo.exceptions import ValidationError

from spikedyn.engine.running import playback
from spikedyn.networks import EchoState, SparseEchoState
from spikedyn.networks.kernels.echo import run_rounded
from spikedyn.networks.rounded_echo import rounded_activity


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
    errors = abs(run_rounded(W, inputs, u, 0.3, 0.6) - expected)
    assert errors.max() < 1e-6
    assert errors[300:].max() < 1e-9


@pytest.mark.parametrize(
    ("kind", "sizes", "gain"),
    [(EchoState, (210, 1), 0), (EchoState, (210, 1), 1.1), (SparseEchoState, (210, 1, 40), 1.1)],
)
def test_an_esn_is_exact_unless_rounding_is_asked_for(kind, sizes, gain):
    esn = kind(*sizes, recurrent_synapse=0.005, readout_synapse=0.01, radii=2, gain=gain, seed=0)
    u = np.random.default_rng(0).normal(size=60)
    default = esn.run(0.12, 0.002, playback(u, 0.002))[1][1]
    esn.engine = "nengo"
    expected = esn.run(0.12, 0.002, playback(u, 0.002))[1][1]
    np.testing.assert_allclose(default, expected, atol=1e-12)
    np.testing.assert_allclose(rounded_activity(esn, u, 0.002), expected, atol=1e-4)


@pytest.mark.parametrize(
    ("options", "u", "name"),
    [
        ({"neuron_type": nengo.LIF()}, [0.0], "esn"),
        ({"bias": np.ones(5)}, [0.0], "esn"),
        ({"readout_synapse": None}, [0.0], "esn"),
        ({"recurrent_synapse": nengo.Alpha(0.01)}, [0.0], "recurrent_synapse"),
        ({}, [[0.0, 0.0]], "u"),
        ({}, [np.nan], "u"),
    ],
)
def test_what_the_rounded_run_does_not_compute_is_refused(options, u, name):
    esn = EchoState(5, 1, seed=0, **{"readout_synapse": 0.01, **options})
    with pytest.raises(ValidationError, match=f"^{name}: "):
        rounded_activity(esn, np.array(u), 0.001)


@pytest.mark.parametrize("seed", range(3))
def test_arnoldis_iteration_finds_the_spectral_radius(seed):
    W = EchoState(310, 1, gain=1.1, seed=seed).W
    assert abs(np.linalg.eigvals(W)).max() == pytest.approx(1.1, rel=1e-11)

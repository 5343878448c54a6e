import numpy as np
import pytest

from spikedyn.experiments.chapter_6.bench_autocorrelation import networks, simulate
from spikedyn.kit import ConfigError
from spikedyn.pipeline import config


def params(**block):
    loaded = config.load({"scale": "smoke", "bench_autocorrelation": block})
    return loaded.params["bench_autocorrelation"]


def test_encoders_lie_on_diagonals_and_axes():
    ends = np.array([[1.0, 2, 0], [0, 1, 1]])
    found = networks.encoders(ends, 2 * np.sqrt(2), 200, 0.25, np.random.RandomState(0))
    assert set(map(tuple, found[:50].round(9))) == {
        (2, 6, 2),
        (2, 2, -2),
        (-2, -2, 2),
        (-2, -6, -2),
    }
    assert set(map(tuple, found[50:])) == set(map(tuple, [*np.eye(3), *-np.eye(3)]))


@pytest.mark.parametrize(
    ("method", "changes"),
    [
        ("sigmoid_dn", {"order": 4, "diagonal_share": 0.5}),
        ("sigmoid_dn", {"order": 4, "diagonal_share": 0.5, "realizer": "identity"}),
        ("spiking_dn", {"order": 4, "diagonal_share": 0.5}),
        ("esn", {"radius": 5, "tau_recurrent": 0.02, "reg_readout": 1e-5}),
    ],
)
def test_each_method_learns_a_slow_input(method, changes):
    p = params(n_neurons=150, training=8, testing=1.5, discard=0.5, published={method: changes})
    errors = simulate.score(p, method, getattr(p.published, method), 4, 0, "compiled")
    if method == "spiking_dn":  # the lowpass hides spike noise
        assert errors["nrmse_filtered"] < min(0.3, errors["nrmse_unfiltered"] / 2)
    else:
        assert max(errors["nrmse_filtered"], errors["nrmse_unfiltered"]) < 0.1


@pytest.mark.parametrize(
    ("key", "value"), [("cutoff", 600), ("second_cutoff", 0.1), ("theta", 1e-4), ("testing", 0.05)]
)
def test_impossible_values_are_refused_by_name(key, value):
    with pytest.raises(ConfigError, match=rf"bench_autocorrelation\.{key}: must"):
        params(**{key: value})

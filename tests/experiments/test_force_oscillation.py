import numpy as np
import pytest
from pydantic import ValidationError

from spikedyn.experiments.chapter_6.force_oscillation import simulate
from spikedyn.experiments.chapter_6.force_oscillation.params import Params
from spikedyn.kit import Trial

SMALL = {
    **{"frequency": 3, "quality": 2, "shortest_gap": 0.5, "longest_gap": 1.5},
    **{"n_neurons": 100, "tau": 0.1, "gain": 0.8, "learning_rate": 1, "reg": 0.01},
    **{"train": 8, "test": 3, "dt": 0.002, "trials": 1},
}
P = Params(**SMALL)


def test_impulses_have_unit_area_and_gaps_across_the_range():
    u = simulate.impulses(P, 100_000, seed=0)
    gaps = np.diff(np.flatnonzero(u)) * P.dt
    assert set(u * P.dt) == {0, 1}
    assert [gaps.min(), gaps.max()] == pytest.approx([0.5, 1.5], abs=0.03)


def test_the_target_is_a_decaying_sine():
    u = np.eye(1, 500)[0] / P.dt
    t, w, damping = (np.arange(500) - 0.5) * P.dt, 2 * np.pi * 3, 1 / 4
    slowing = np.sqrt(1 - damping**2)
    expected = np.exp(-damping * w * t) * np.sin(slowing * w * t) / slowing
    np.testing.assert_allclose(simulate.ringing(P, u)[1:], expected[1:], atol=1e-3)


@pytest.mark.parametrize("neurons", ["rate", "spiking"])
@pytest.mark.parametrize("method", ["classic_force", "full_force", "no_force"])
def test_every_method_explains_most_of_the_variance(method, neurons):
    trial = Trial(0, "force_oscillation", {"method": method, "neurons": neurons}, 0, "compiled")
    assert simulate.learn(P, trial)["trials"]["nrmse"] ** 2 < 0.5


def test_a_test_that_might_hold_no_impulse_is_refused():
    with pytest.raises(ValidationError, match="must exceed longest_gap"):
        Params(**{**SMALL, "test": 1})

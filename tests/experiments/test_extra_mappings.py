import numpy as np
import pytest

from spikedyn.experiments.chapter_5.lagrange_burmann.simulate import loop_poles
from spikedyn.experiments.chapter_6.variable_delay.simulate import best_lag
from spikedyn.signal import shift, white_noise

GAINS = np.array([0.5, 3, -2, 1 + 4j])


@pytest.mark.parametrize("lag", [0, 137, 400])
def test_the_best_lag_is_the_shift(lag):
    u = white_noise(2, 5, seed=0)
    assert best_lag(shift(u, lag), u, slice(300, 900), 400) == lag


def test_a_loops_poles_are_the_rightmost_roots():
    roots = [np.roots([0.1 * 0.02, 0.12, 1 - gain]).real.max() for gain in GAINS]
    np.testing.assert_allclose(loop_poles(GAINS, 0.1, 0.02, 0).real, roots)
    s = loop_poles(GAINS, 0.1, 0, 0.05)
    np.testing.assert_allclose((0.1 * s + 1) * np.exp(0.05 * s), GAINS)

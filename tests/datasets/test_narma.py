import numpy as np

from spikedyn.datasets.narma import narma10, response


def test_a_constant_input_settles_at_the_root_of_the_quadratic():
    root = min(np.roots([0.5, -0.7, 1.5 * 0.25**2 + 0.1]))
    np.testing.assert_allclose(response(np.full(500, 0.25))[-1], root)


def test_the_targets_obey_the_equation():
    u, y = (rows[:, 0] for rows in narma10(200, seed=0)[:2])
    for t in range(10, 200):  # y[t] is the output that follows u[t]
        memory = 0.3 * y[t - 1] + 0.05 * y[t - 1] * y[t - 10 : t].sum()
        np.testing.assert_allclose(y[t], memory + 1.5 * u[t - 9] * u[t] + 0.1)


def test_a_draw_that_diverges_is_redrawn_and_counted():
    assert np.isinf(response(np.full(500, 0.5))[-1])
    draws = [narma10(2200, seed=seed) for seed in range(100)]
    assert 0 < sum(draw.redraws for draw in draws) < 10
    assert max(draw.targets.max() for draw in draws) < 2

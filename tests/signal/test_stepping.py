import numpy as np
import pytest

from spikedyn.signal.stepping.stepper import run_filter


@pytest.mark.parametrize(("order", "inputs", "outputs"), [(0, 1, 1), (1, 1, 1), (7, 2, 3)])
def test_the_compiled_filter_equals_a_numpy_loop(order, inputs, outputs):
    rng = np.random.default_rng(0)
    update = rng.normal(0, 0.2, (order + outputs, order + inputs))
    X, u = rng.normal(size=(4, order)), rng.normal(size=(50, 4, inputs))
    x, expected = X.copy(), []
    for row in u:
        x, y = np.hsplit(np.hstack([x, row]) @ update.T, [order])
        expected.append(y)
    np.testing.assert_allclose(run_filter(update, X, u), expected, atol=1e-13)
    np.testing.assert_allclose(X, x, atol=1e-13)

import itertools
import warnings

import jax
import numpy as np
import pytest
import scipy.signal
from nengo.exceptions import ValidationError

from spikedyn.deep import DelayCells, Stack, fit
from spikedyn.deep.delay import euler_error
from spikedyn.deep.jax_runner import JaxRunner
from spikedyn.signal import nrmse, shift, white_noise
from spikedyn.synapses import LegendreDelay

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def test_the_exact_step_delays_at_the_size_of_sequential_mnist():
    u = white_noise(3, 5, rms=0.3, seed=0)
    stack = Stack([DelayCells(1, 60, (784, 784), method="zoh")])
    y = stack.predict(stack.init(1, seed=0), u[None, :, None])[0, :, 0]
    assert nrmse(y, np.tanh(LegendreDelay(784, 60).filt(u, dt=1))) < 1e-3
    assert nrmse(y, np.tanh(shift(u, 784))) < 0.02


def test_eulers_error_is_the_growth_of_its_poles():
    assert euler_error(12, 500) == pytest.approx(np.expm1((4 * np.pi) ** 2 / 1000), rel=0.01)


def legendre_delay(u, order, theta, method):
    """The delay in double precision, from the Legendre matrices and SciPy's discretisation."""
    i, j = np.ogrid[:order, :order]
    A = (2 * i + 1) * np.where(i < j, -1, (-1.0) ** (i - j + 1)) / theta
    B = (2 * i + 1) * (-1.0) ** i / theta
    A, B, C, *_ = scipy.signal.cont2discrete((A, B, np.ones((1, order)), 0), 1, method)
    return scipy.signal.dlsim((A, B, C @ A, C @ B, 1), u)[1][:, 0]  # read after the update


def in_band(order, theta, steps):
    """A sine near the highest frequency that the order can delay."""
    return 0.3 * np.sin(2 * np.pi * min(order / 7 / theta, 0.1) * np.arange(steps))


@pytest.mark.parametrize("double", [False, True])
@pytest.mark.parametrize(
    ("order", "theta", "method"),
    [
        (1, 0.5, "zoh"),
        (30, 784, "zoh"),
        (30, 784, "euler"),
        (30, 265, "euler"),
        (60, 10, "zoh"),
        (100, 784, "zoh"),
    ],
)
def test_a_cell_matches_scipy_at_any_order_and_delay(order, theta, method, double):
    u = in_band(order, theta, 1200)
    stack = Stack([DelayCells(1, order, (theta, theta), method=method)])
    with jax.enable_x64(double):
        y = stack.predict(stack.init(1, seed=0), u[None, :, None]).ravel()
    assert nrmse(y, np.tanh(legendre_delay(u, order, theta, method))) < (1e-8 if double else 1e-4)


@pytest.mark.parametrize(("order", "theta"), [(20, 89), (30, 177), (30, 194), (60, 630)])
def test_near_eulers_limit_single_precision_warns_and_double_is_right(order, theta):
    u = in_band(order, theta, 1200)
    stack = Stack([DelayCells(1, order, (theta, theta), method="euler")])
    with pytest.warns(UserWarning, match="rounding spoils"):
        stack.predict(stack.init(1, seed=0), u[None, :, None])
    with jax.enable_x64():
        y = stack.predict(stack.init(1, seed=0), u[None, :, None]).ravel()
    assert nrmse(y, np.tanh(legendre_delay(u, order, theta, "euler"))) < 1e-6


@pytest.mark.parametrize("order", [12, 30])
def test_cells_of_very_different_delays_share_a_layer(order):
    thetas, u = [0.01, 3, 9, 784], 0.1 * np.random.default_rng(0).standard_normal(1000)
    for pair in itertools.combinations(thetas, 2):
        stack = Stack([DelayCells(2, order, pair, method="zoh")])
        weights = stack.init(1, seed=0)
        weights[0]["theta"][:] = pair
        for y, theta in zip(stack.predict(weights, u[None, :, None])[0].T, pair, strict=True):
            assert nrmse(y, np.tanh(legendre_delay(u, order, theta, "zoh"))) < 1e-4, pair


def test_jax_keeps_the_exact_step_of_a_long_delay_in_single_precision():
    stack, u = Stack([DelayCells(1, 2, (1e5, 1e5), method="zoh")]), np.ones(200_000, "f")
    y = JaxRunner(stack.layers).outputs(stack.init(1, seed=0), u[None, :, None], 1).ravel()
    system = LegendreDelay(1e5, 2)
    expected = scipy.signal.step(system.ss, T=np.arange(0, 200_001, 1000))[1][1:]
    assert nrmse(y[999::1000], np.tanh(expected)) < 2e-4


@pytest.mark.parametrize(
    ("order", "theta", "warns"),
    [
        (30, 784, True),
        (60, 784, True),
        (9, 100, True),
        (6, 40, True),
        (6, 500, False),
        (3, 150, False),
    ],
)
@pytest.mark.parametrize("train_dynamics", [False, True])
def test_the_default_step_is_accurate_or_warns(order, theta, warns, train_dynamics):
    with warnings.catch_warnings(record=True, action="always") as caught:
        DelayCells(1, order, (theta, 100 * theta), train_dynamics=train_dynamics)
    assert ["method='zoh'" in str(w.message) for w in caught] == [True] * warns
    u = in_band(order, theta, 3 * theta)
    euler, exact = (legendre_delay(u, order, theta, m)[2 * theta :] for m in ("euler", "zoh"))
    assert (nrmse(euler, exact) > 0.05) == warns


def test_a_named_method_does_not_warn():
    DelayCells(1, 60, (784, 784), method="euler")
    DelayCells(1, 9, (5, 10), method="zoh")  # where Euler's is unstable
    with pytest.raises(ValidationError, match="method"):
        DelayCells(1, 9, (100, 200), method="exact")


def test_naming_the_default_method_continues_a_checkpoint(tmp_path):
    def train(method, epochs):
        stack, done = Stack([DelayCells(1, 2, (100, 100), method=method)]), []
        data = (np.ones((1, 9, 1)),) * 2
        options = {"checkpoint": tmp_path, "progress": lambda epoch, _: done.append(epoch)}
        fit(stack, stack.init(1, seed=0), data, data, epochs=epochs, **options)
        return done

    assert train(None, 1) + train("euler", 2) == [1, 2]
    with pytest.raises(ValidationError, match="other layers"):
        train("zoh", 3)

"""The CPU's kernels and backward passes, against NumPy and against JAX's derivatives."""

import subprocess
import sys

import jax
import numpy as np
import pytest
from numba import njit

from spikedyn.deep import LSTM, DelayCells, Dense, Stack
from spikedyn.deep.jax_runner import JaxRunner
from spikedyn.deep.kernels import runner
from spikedyn.deep.kernels.fourier import CHANNELS, KERNEL_SPECTRUM, transforms
from spikedyn.deep.kernels.matmul import multiply
from spikedyn.deep.kernels.outer_products import add_outer_products
from spikedyn.deep.kernels.responses import powers
from spikedyn.deep.kernels.simd import load, store, tanh
from spikedyn.deep.runners import Examples
from spikedyn.signal import nrmse


def noise(*shape, seed=0):
    return np.random.default_rng(seed).standard_normal(shape, np.float32)


@pytest.mark.parametrize("rows", [1, 7, 16, 35])
def test_products_of_any_height_and_strides(rows):
    a, b, out = noise(3, 9, rows).mT, noise(9, 3, 64, seed=1).swapaxes(0, 1), noise(3, rows, 64)
    expected = out + a @ b
    np.testing.assert_allclose(multiply(a, b, out, add=True), expected, atol=1e-5)
    np.testing.assert_allclose(multiply(a[0], b, out), a[0] @ b, atol=1e-5)


def test_outer_products_across_panels_and_partial_tiles():
    a, b, out = noise(27, 2, 7, 32), noise(27, 2, 113, 32, seed=1), noise(2, 7, 113)
    expected = out + np.einsum("tkil,tkjl->kij", a, b, dtype=float)
    add_outer_products(a, b, out)
    np.testing.assert_allclose(out, expected, atol=1e-4)


def test_powers_by_doubling():
    matrices = noise(2, 3, 3).astype(float) / 2
    expected = np.concatenate([np.linalg.matrix_power(matrices, k) for k in range(101)], axis=1)
    np.testing.assert_allclose(powers(matrices), expected, rtol=1e-8)


def test_the_fourier_channels_give_a_negacyclic_convolution():
    u, response, basis = noise(100, 1, 32), noise(100, seed=1), noise(100, 2, seed=2)
    channels, moments, y = noise(CHANNELS, 1, 32), noise(2, 1, 32), noise(100, 1, 32)
    signal, result = transforms(basis)
    signal.apply(u, channels, moments)
    np.testing.assert_allclose(moments[:, 0], basis.T @ u[::-1, 0], atol=1e-4)
    channels *= (KERNEL_SPECTRUM @ response)[:, None, None]
    result.transpose(y, channels, moments)
    lag = np.subtract.outer(np.arange(100), np.arange(100))
    convolution = np.where(lag < 0, -1, 1) * response[lag] @ u[:, 0]
    np.testing.assert_allclose(y[:, 0], convolution + basis @ moments[:, 0], atol=1e-4)


@njit
def squash(rows):
    for i in range(len(rows)):
        store(rows, (i,), tanh(load(rows, (i,))))


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_tanh_is_within_a_few_roundings(dtype):
    x = np.r_[np.linspace(-25, 25, 31_995), 1e-30, 1e30, np.inf, -np.inf, np.nan].astype(dtype)
    expected = np.tanh(x.astype(float))
    squash(x.reshape(-1, 32))
    np.testing.assert_allclose(x, expected, rtol=5 * np.finfo(dtype).eps)


MIXED = [
    DelayCells(3, 4, (3, 60), init="random", train_dynamics=True, method="zoh"),
    LSTM(7),
    DelayCells(34, 3, (20, 300), init="random", method="euler"),
    Dense(2, "tanh"),
]
# One theta leaves so few responses that their slopes need a larger basis than they do.
ALIKE = [DelayCells(2, 6, (40, 40), init="random", train_dynamics=True)]


@pytest.mark.parametrize("layers", [MIXED, ALIKE])
def test_gradients_match_those_of_the_scans_in_one_segment_or_several(layers, monkeypatch):
    stack = Stack(layers)
    weights, x, y = stack.init(2, seed=0), noise(35, 230, 2), noise(35, 230, 2, seed=1)
    with jax.enable_x64():
        exact = jax.tree.map(lambda a: a.astype(float), (weights, Examples(x, y)))
        loss, gradient = JaxRunner(stack.layers).loss_and_gradient(*exact, np.arange(35))
    for kept in (runner.KEPT_BYTES, 0):
        monkeypatch.setattr(runner, "KEPT_BYTES", kept)
        ours = stack.loss_and_gradient(weights, x, y)
        assert ours[0] == pytest.approx(loss, rel=1e-5)
        errors = jax.tree.map(lambda a, b: nrmse(a.ravel(), b.ravel()), ours[1], gradient)
        assert max(jax.tree.leaves(errors)) < 3e-4, errors


def test_a_cpu_does_not_wait_for_jax():
    code = "import sys; from spikedyn.deep import *; s = Stack([Dense(1)]); s.init(1, seed=0)"
    subprocess.run([sys.executable, "-c", f"{code}; sys.exit('jax' in sys.modules)"], check=True)


def test_the_basis_holds_the_shortest_delay_beside_a_longer_one():
    # The longer delay's step is the further from the identity, but its response is the smoother.
    stack = Stack([DelayCells(2, 4, (1, 10), init="random", method="zoh")])
    weights, x = stack.init(1, seed=0), noise(2, 230, 1)
    weights[0]["theta"][:] = 0.1, 8
    expected = JaxRunner(stack.layers).outputs(weights, x, 2)
    assert nrmse(stack.predict(weights, x).ravel(), expected.ravel()) < 1e-5


@pytest.mark.parametrize(
    ("order", "method", "thetas"),
    [
        (1, "euler", [1]),
        (1, "euler", [0.6, 1]),
        (1, "euler", [0.7, 1.001, 30]),
        (1, "zoh", [0.2, 40]),
        (3, "zoh", [0.7, 2]),
    ],
)
def test_a_cell_that_forgets_in_one_step_has_the_slope_of_its_delay(order, method, thetas):
    stack = Stack([DelayCells(len(thetas), order, (1, 1), method=method)])
    weights = stack.init(1, seed=0)
    weights[0]["theta"][:] = np.reshape(thetas, weights[0]["theta"].shape)
    data = Examples(noise(2, 230, 1), noise(2, 230, len(thetas), seed=1))
    _, expected = JaxRunner(stack.layers).loss_and_gradient(weights, data, np.arange(2))
    _, found = stack.loss_and_gradient(weights, *data)
    assert found[0]["theta"] == pytest.approx(np.asarray(expected[0]["theta"]), rel=1e-3)


@pytest.mark.parametrize(("method", "theta"), [("euler", 5), ("euler", -20), ("zoh", -20)])
def test_weights_that_make_a_cell_unstable_are_warned_of(method, theta):
    stack = Stack([DelayCells(2, 6, (25, 50), method=method)])
    weights = stack.init(1, seed=0)
    weights[0]["theta"][0] = theta
    with pytest.warns(UserWarning, match="make a cell unstable"):
        stack.predict(weights, noise(2, 50, 1))

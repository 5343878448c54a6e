from functools import partial

import numpy as np
import pytest
from nengo.exceptions import ValidationError

from spikedyn.networks import RollingWindow, t_default
from spikedyn.signal import nrmse, shift, white_noise
from spikedyn.synapses import (
    kernel_weights,
    legendre_basis,
    pade_basis,
    periodicity_matrix,
    zooming_matrix,
)

THETA = 0.24


@pytest.fixture(scope="module")
def window():
    return RollingWindow(THETA, 1, None, dimensions=20)


def test_kernel_weights_of_a_ramp_are_its_legendre_moments():
    weights = kernel_weights(partial(legendre_basis, order=4), lambda t: [1, t], theta=2)
    np.testing.assert_allclose(weights, [[2, 0, 0, 0], [2, 2 / 3, 0, 0]], atol=1e-12)


@pytest.mark.parametrize("kernel", [lambda t: np.exp(-40j * t), lambda t: 1.0 * (t < 0.1)])
def test_a_dot_product_with_the_state_is_a_convolution(window, kernel):
    u = white_noise(2, 8, seed=0)
    direct = np.convolve(u, kernel((np.arange(240) + 0.5) * 0.001))[: len(u)] * 0.001
    dotted = window.realization.X.filt(u) @ kernel_weights(window.basis, kernel, THETA)
    assert nrmse(abs(dotted - shift(direct)) + abs(direct), abs(direct)) < 0.005


@pytest.mark.parametrize("family", [legendre_basis, pade_basis])
@pytest.mark.parametrize("k", [1, 2, 5])
def test_zooming_stretches_the_oldest_segment(family, k):
    basis, x = partial(family, order=7), np.random.default_rng(0).normal(size=7)
    t = np.array([0, 0.123, 0.8, 1])
    np.testing.assert_allclose(basis(t) @ zooming_matrix(basis, k) @ x, basis(1 - (1 - t) / k) @ x)


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_periodicity_matrix_averages_the_segments(window, k):
    u = white_noise(1, 12, seed=1)
    x = window.realization.X.filt([*u, 0])[-1]
    mean = u[:-241:-1].reshape(k, -1).mean(axis=0)
    expected = np.interp(t_default, (np.arange(len(mean)) + 0.5) / len(mean), mean)
    decoded = window.basis() @ periodicity_matrix(window.basis, k) @ x
    # The newest segment ends in a jump to no input, which a polynomial follows only roughly.
    assert np.sqrt(np.mean((decoded - expected) ** 2)) < 0.1 * u.std()


def test_bad_arguments_are_named(window):
    with pytest.raises(ValidationError, match="basis: "):
        zooming_matrix(window.basis(), 2)
    with pytest.raises(ValidationError, match="k: "):
        periodicity_matrix(window.basis, 0)
    with pytest.raises(ValidationError, match="kernel: "):
        kernel_weights(window.basis, lambda t: np.nan, THETA)

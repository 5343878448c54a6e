import numpy as np
import pytest
from nengo.solvers import LstsqL2

from spikedyn.solvers.kernels.gram import gram
from spikedyn.solvers.ridge import ridge, ridges


@pytest.mark.parametrize(("m", "n"), [(900, 61), (384, 48), (10, 23), (50, 1)])
@pytest.mark.parametrize("outputs", [(), (30,)])
@pytest.mark.parametrize("offset", [0, -2])
def test_the_decoders_are_nengos_with_or_without_silent_neurons(m, n, outputs, offset):
    rng = np.random.default_rng(0)
    A, Y = rng.random((m, n)) + offset, rng.normal(size=(m, *outputs))
    for _ in range(2):
        if A.max() == 0:  # no regularisation, and a column of zeros
            with pytest.raises(np.linalg.LinAlgError):
                ridge(A, Y, 0.1)
        else:
            np.testing.assert_allclose(ridge(A, Y, 0.1), LstsqL2(reg=0.1)(A, Y)[0], atol=1e-8)
        A[:, ::3] = 0


def test_each_fit_has_its_own_targets_and_regularisation():
    rng = np.random.default_rng(0)
    A = rng.random((500, 30))
    fits = [(rng.normal(size=(500, 3)), 0.5), (rng.normal(size=500), 1e-3)]
    for found, (Y, reg) in zip(ridges(np.split(A, [7, 300]), 30, fits), fits, strict=True):
        np.testing.assert_allclose(found, LstsqL2(reg=reg)(A, Y)[0], atol=1e-10)


def test_activities_that_are_not_finite_fail_as_a_search_expects():
    with pytest.raises(FloatingPointError):
        ridge(np.full((5, 2), np.nan), np.ones(5), 0.1)


@pytest.mark.parametrize(("m", "n", "k"), [(1, 1, 1), (900, 70, 3), (400, 48, 50)])
def test_the_gram_kernel_is_numpys_product(m, n, k):
    X = np.random.default_rng(0).normal(size=(m, n + k))
    products, peak = gram(np.array_split(X[:, :n], 2), X[:, n:], n)
    np.testing.assert_allclose(np.triu(products)[: n + k, : n + k], np.triu(X.T @ X), atol=1e-9)
    assert peak == X[:, :n].max()

import numpy as np
import pytest
from nengo.exceptions import ValidationError
from sklearn.svm import SVR

from spikedyn.solvers import SupportVectors
from spikedyn.solvers.kernels import svr_blocks

KERNELS = ("linear", "quadratic", "cubic", "Gaussian")
X, Y = np.eye(3), np.arange(3)


@pytest.mark.parametrize("kernel", KERNELS)
@pytest.mark.parametrize(
    ("penalty", "epsilon", "memory"),
    [(1, 0.1, 1e9), (1, 0.1, 2e4), (2.5, 0, 1e9), (1e-3, 0.1, 1e9), (1, 50, 1e9)],
    ids=["whole", "in blocks", "double precision", "all at a bound", "no support vector"],
)
def test_support_vectors_are_libsvms(monkeypatch, kernel, penalty, epsilon, memory):
    monkeypatch.setattr(svr_blocks, "TILE", 16)
    rng = np.random.default_rng(0)
    x, test = rng.normal(0, 0.5, (2, 200, 4))
    y = x[:, 0] ** 3 + x[:, 1] * x[:, 2] + rng.normal(1, 0.2, 200)
    ours = SupportVectors(kernel, penalty, epsilon, memory=memory).fit(x, y)
    shape = {"degree": KERNELS.index(kernel) + 1, "gamma": 1, "coef0": 1}
    name = {"linear": "linear", "Gaussian": "rbf"}.get(kernel, "poly")
    theirs = SVR(kernel=name, C=penalty, epsilon=epsilon, tol=1e-4, **shape).fit(x, y)
    np.testing.assert_allclose(ours.predict(test), theirs.predict(test), atol=0.01)
    assert abs(ours.coefficients).max() <= penalty
    assert ours.coefficients.sum() == pytest.approx(0, abs=1e-9)


def test_the_gaussian_kernel_is_right_far_from_the_origin():
    x = np.random.default_rng(0).normal(0, 0.5, (100, 4))
    near, far = (
        SupportVectors("Gaussian", 1, 0.1).fit(x + shift, x[:, 0]).predict(x + shift)
        for shift in (0, 1e4)
    )
    np.testing.assert_allclose(far, near, atol=0.01)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: SupportVectors("rbf", 1, 0.1), "kernel: must be one of linear"),
        (lambda: SupportVectors("linear", 0, 0.1), "penalty"),
        (lambda: SupportVectors("linear", 1, 0.1).fit(Y, Y), "x: must have shape"),
        (lambda: SupportVectors("linear", 1, 0.1).fit(X * np.nan, Y), "x: must be finite"),
        (lambda: SupportVectors("linear", 1, 0.1).fit(X * 1e9, Y), "scale the samples"),
        (lambda: SupportVectors("linear", 1, 0.1).fit(X, [0, np.inf, 1]), "y: must be 3 finite"),
        (lambda: SupportVectors("linear", 1, 0.1).fit(X, Y).predict([[1]]), "3 columns"),
        (lambda: SupportVectors("linear", 1, 0.1).predict(X), "call fit first"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValidationError, match=message):
        call()

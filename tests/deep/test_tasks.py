import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from sklearn.linear_model import ridge_regression
from sklearn.preprocessing import PolynomialFeatures, add_dummy_feature

from spikedyn.deep import count_parameters
from spikedyn.experiments.chapter_6.capacity import simulate as capacity
from spikedyn.experiments.chapter_6.mackey_glass import simulate
from spikedyn.experiments.chapter_6.mackey_glass.params import Nvar, Ridge
from spikedyn.kit import ConfigError, Trial
from spikedyn.pipeline import config
from spikedyn.signal import nrmse


@pytest.fixture(scope="module")
def published():
    return config.load({"scale": "full"}).params


@pytest.fixture(scope="module")
def short(published):
    return published["mackey_glass"].model_copy(update={"steps": 300})


@pytest.mark.parametrize(
    ("model", "count"), [("lstm", 282_101), ("dn", 270_769), ("hybrid", 291_285)]
)
def test_the_mackey_glass_models_have_the_published_sizes(published, model, count):
    stack = simulate.build(published["mackey_glass"].networks, model)
    assert count_parameters(stack.init(1, seed=0)) == count


def test_the_operations_are_one_per_weight_and_one_per_use_of_a_shared_weight(published):
    lstm, dn = (simulate.build(published["mackey_glass"].networks, m) for m in ("lstm", "dn"))
    assert lstm.multiply_adds(1) == 282_101 - 4 * 400 - 1  # all but the biases
    assert dn.multiply_adds(1) == 270_769 - 4 * 100 - 1 + 4 * 99 * 42  # 100 cells use each A and B


def test_the_shift_register_errs_only_before_its_first_input_comes_out(short):
    trial = Trial(0, "mackey_glass", {"model": "shift_register", "task": "recall"}, 0, "numpy")
    squares = simulate.datasets(short, "recall", trial).test[1][..., 0] ** 2
    errors = simulate.baselines(short, trial)["errors"]
    np.testing.assert_allclose(errors["nrmse"] ** 2, squares[:, :15].sum(1) / squares.sum(1))
    assert not errors["settled_nrmse"].any()


def test_the_nvar_matches_scikit_learn(short):
    def monomials(inputs):
        taps = sliding_window_view(inputs[..., 0], 11, axis=1)[..., ::5]
        return PolynomialFeatures(3).fit_transform(taps.reshape(-1, 3))

    p = short.model_copy(update={"nvar": Nvar(taps=3, degree=3, penalty=1e-8), "settling": 10})
    trial = Trial(0, "mackey_glass", {"model": "nvar", "task": "predict"}, 0, "numpy")
    (x, y), _, (inputs, targets) = simulate.datasets(p, "predict", trial)
    weights = ridge_regression(monomials(x), y[:, 10:].ravel(), alpha=1e-8 * y.size)
    expected = nrmse((monomials(inputs) @ weights).reshape(64, -1), targets[:, 10:, 0], axis=1)
    assert len(weights) == p.nvar.weights
    np.testing.assert_allclose(simulate.baselines(p, trial)["errors"]["settled_nrmse"], expected)


def test_the_ridge_baseline_matches_scikit_learn(short):
    def lagged(inputs):
        padded = np.pad(inputs[..., 0], [(0, 0), (49, 0)])
        return add_dummy_feature(sliding_window_view(padded, 50, axis=1).reshape(-1, 50))

    p = short.model_copy(update={"ridge": Ridge(lags=50, penalties=[10, 1e-4])})
    trial = Trial(0, "mackey_glass", {"task": "predict"}, 0, "numpy")
    (x, y), _, (inputs, targets) = simulate.datasets(p, "predict", trial)
    weights = ridge_regression(lagged(x), y.ravel(), alpha=1e-4 * y.size)
    expected = nrmse((lagged(inputs) @ weights).reshape(targets.shape), targets, axis=(1, 2))
    np.testing.assert_allclose(simulate.ridge(p, trial)["errors"]["nrmse"], expected)


def test_capacity_targets_are_the_past_of_one_signal_at_both_time_steps(published):
    p = published["capacity"]
    inputs, targets = capacity.examples(p, p.dt, count=2, seed=0)
    assert targets.shape == (2, 5000, 50)
    np.testing.assert_array_equal(np.abs(inputs).max(axis=1), 1)
    np.testing.assert_array_equal(targets[..., 0], inputs[..., 0])
    np.testing.assert_array_equal(targets[:, 1000:, -1], inputs[:, :-1000, 0])
    coarse, delayed = capacity.examples(p, p.coarse.dt, count=2, seed=0)
    np.testing.assert_array_equal(coarse, inputs[:, ::10])
    np.testing.assert_array_equal(delayed[..., -1], targets[:, ::10, -1])


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"capacity": {"dt": 0.0003}}, "capacity.dt: must divide"),
        ({"capacity": {"window": 2}}, "capacity.window"),
        ({"capacity": {"theta": [500, 100]}}, "capacity.theta"),
        ({"mackey_glass": {"steps": 200}}, "at least training.steps"),
        ({"mackey_glass": {"transient": 1e9}}, "mackey_glass.transient: .*limit"),
        ({"mackey_glass": {"test_sequences": 1e9}}, "mackey_glass.test_sequences: .*GiB"),
        ({"capacity": {"units": 1e6}}, "capacity.units: .*GiB"),
        ({"comsa_mnist": {"validation_share": 1}}, "comsa_mnist.validation_share"),
    ],
)
def test_impossible_settings_are_refused(overrides, message):
    with pytest.raises(ConfigError, match=message):
        config.load(overrides)

import jax
import numpy as np
import pytest
from nengo.exceptions import ValidationError

from spikedyn.deep import LSTM, DelayCells, Dense, Stack
from spikedyn.deep.delay import unit_delay
from spikedyn.signal import nrmse, shift, white_noise


def lstm_by_the_book(layer, w, x):
    h = c = np.zeros((len(x), layer.units))
    for now in x.swapaxes(0, 1):
        z = now @ w["kernel"] + h @ w["recurrent_kernel"] + w["bias"]
        i, f, _, o = np.split(np.interp(z, [-2.5, 2.5], [0, 1]), 4, axis=1)
        c = f * c + i * np.tanh(np.split(z, 4, axis=1)[2])
        h = o * np.tanh(c)
        yield h


def delay_cells_by_the_book(layer, w, x):
    A, B = (w["A"], w["B"]) if layer.train_dynamics else unit_delay(layer.order)[:2]
    state = np.zeros((len(x), layer.units, layer.order))
    for now in x.swapaxes(0, 1):
        u = now @ w["encoders"]
        state = state + (state @ A.T + u[..., None] * B) / w["theta"][:, None]
        yield np.tanh(state.reshape(len(x), -1) @ w["decoders"])


def reference(stack, weights, x):
    """The stack in NumPy, a step at a time, in double precision."""
    for layer, w in zip(stack.layers, weights, strict=True):
        if isinstance(layer, Dense):
            x = x @ w["kernel"] + w["bias"]
            x = np.tanh(x) if layer.activation == "tanh" else x
        else:
            run = lstm_by_the_book if isinstance(layer, LSTM) else delay_cells_by_the_book
            x = np.stack(list(run(layer, w, x)), axis=1)
    return x


def noise(*shape, seed=0):
    return np.random.default_rng(seed).standard_normal(shape)


def test_lstm_matches_an_independent_forward_pass():
    stack = Stack([LSTM(5), LSTM(3), Dense(2, "tanh")])
    weights, x = stack.init(2, seed=0), 5 * noise(4, 47, 2)  # large enough to saturate gates
    y = stack.predict(weights, x)
    np.testing.assert_allclose(y, reference(stack, weights, x), atol=1e-5)


def test_lstm_starts_as_in_keras():
    (w,) = Stack([LSTM(50)]).init(30, seed=0)
    np.testing.assert_allclose(
        w["recurrent_kernel"] @ w["recurrent_kernel"].T, np.eye(50), atol=1e-6
    )
    assert np.abs(w["kernel"]).max() == pytest.approx(np.sqrt(6 / 230), rel=0.01)
    assert w["bias"].tolist() == [0] * 50 + [1] * 50 + [0] * 100


def test_random_delay_cells_have_lecun_variances():
    (w,) = Stack([DelayCells(100, 6, (25, 50), "random", method="euler")]).init(80, seed=0)
    assert w["encoders"].var() == pytest.approx(1 / 80, rel=0.03)
    assert w["decoders"].var() == pytest.approx(1 / 600, rel=0.03)
    assert 25 <= w["theta"].min() < w["theta"].max() <= 50


@pytest.mark.parametrize(("order", "theta"), [(9, (100, 1000)), (1, (2, 1e5))])
def test_delay_cells_match_the_recurrence_to_rounding_error(order, theta):
    stack = Stack([DelayCells(4, order, theta, init="random", method="euler")])
    weights, x = stack.init(3, seed=1), 0.5 + noise(2, 1500, 3)
    weights[0]["theta"][:2] = theta
    assert nrmse(stack.predict(weights, x), reference(stack, weights, x)) < 3e-5


def test_delay_cells_stay_exact_when_theta_moves_to_the_edge_of_stability():
    stack = Stack([DelayCells(4, 9, (500, 1000), init="random", method="euler")])
    with jax.enable_x64():  # a barely damped cell magnifies rounding error, however it is run
        weights, x = stack.init(3, seed=1), noise(2, 1500, 3)
        weights[0]["theta"][2] = 22
        assert nrmse(stack.predict(weights, x), reference(stack, weights, x)) < 1e-10


def test_a_fresh_delay_cell_delays_its_mean_input():
    stack = Stack([DelayCells(3, 9, (300, 900), method="euler")])
    weights = stack.init(2, seed=0)
    x = np.column_stack([white_noise(8, 0.5, seed=seed) for seed in (0, 1)])
    y = stack.predict(weights, x[None])[0]
    for cell, theta in enumerate(weights[0]["theta"]):
        assert nrmse(y[:, cell], np.tanh(shift(x.mean(axis=1), round(theta)))) < 0.01


def test_gradients_match_finite_differences_of_the_reference():
    cells = DelayCells(3, 4, (10, 60), init="random", train_dynamics=True)
    stack = Stack([cells, LSTM(4), Dense(2, "tanh")])
    x, target = noise(2, 150, 2), noise(2, 150, 2, seed=1)
    with jax.enable_x64():
        weights = stack.init(2, seed=0)
        weights[1]["kernel"] *= 30  # so that some gates saturate
        loss, gradient = stack.loss_and_gradient(weights, x, target)

    def moved(index, name, change):
        others = [dict(w) for w in weights]
        others[index][name] = weights[index][name] + change
        return np.mean((reference(stack, others, x) - target) ** 2)

    assert loss == pytest.approx(moved(0, "theta", 0), rel=1e-10)
    for index, own in enumerate(weights):
        for name, value in own.items():
            step = 1e-6 * noise(*value.shape, seed=2)
            difference = (moved(index, name, step) - moved(index, name, -step)) / 2
            assert np.sum(gradient[index][name] * step) == pytest.approx(difference, 1e-4, 0), name


def test_predictions_do_not_depend_on_the_batch_size():
    stack = Stack([LSTM(2)])
    weights, x = stack.init(1, seed=0), noise(5, 7, 1)
    y = stack.predict(weights, x, batch_size=3)
    np.testing.assert_allclose(y, reference(stack, weights, x), atol=1e-6)


SMALL = Stack([LSTM(2), Dense(1)])
WEIGHTS = SMALL.init(1, seed=0)
X = np.zeros((2, 5, 1))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: LSTM(0), "units"),
        (lambda: Dense(1, "relu"), "'linear' or 'tanh'"),
        (lambda: DelayCells(2, 9, (10, 100)), "unstable at order 9"),
        (lambda: DelayCells(2, 3, (50, 20)), "shortest delay first"),
        (lambda: DelayCells(2, 3, 50), "pair"),
        (lambda: DelayCells(2, 3, (20, 50), init="zeros"), "init"),
        (lambda: Stack([]), "layers"),
        (lambda: Stack(LSTM(2)), "layers"),
        (lambda: SMALL.predict(WEIGHTS, X[0]), r"\(sequences, steps, features\)"),
        (lambda: SMALL.predict(WEIGHTS, X + np.nan), "inputs: must be finite"),
        (lambda: SMALL.predict(WEIGHTS, X + 1j), "real numbers"),
        (lambda: SMALL.predict(WEIGHTS, [[[1]], [[1], [2]]]), "one length"),
        (lambda: SMALL.predict(WEIGHTS, np.zeros((2, 5, 3))), "3 input features"),
        (lambda: SMALL.predict(WEIGHTS[:1], X), "one per layer"),
        (lambda: SMALL.loss_and_gradient(WEIGHTS, X, X[:, 1:]), "targets"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValidationError, match=message):
        call()

import numpy as np
import pytest
from nengo.exceptions import ValidationError

from spikedyn.datasets import mackey_glass


def test_prediction_looks_ahead_and_recall_looks_back():
    for inputs, targets in mackey_glass.split("predict", steps=50, seed=0):
        np.testing.assert_array_equal(targets[:, :-15], inputs[:, 15:])
    sets = mackey_glass.split("recall", steps=50, seed=0)
    for inputs, targets in sets:
        np.testing.assert_array_equal(targets[:, 15:], inputs[:, :-15])
    assert [inputs.shape for inputs, _ in sets] == [(32, 50, 1), (32, 50, 1), (64, 50, 1)]


def test_each_sequence_follows_the_closed_form_from_where_the_last_ended():
    # While the delayed value is the constant history, x relaxes exponentially.
    first, second = mackey_glass._integrate(np.full((2, 170), 1.2), 0.7, 10, 17)
    rest, decay = 2 * 1.2 / (1 + 1.2**10), 0.99 ** (10 * np.arange(1, 18))
    np.testing.assert_allclose(first, rest + (0.7 - rest) * decay)
    np.testing.assert_allclose(second, rest + (first[-1] - rest) * decay)


def test_the_series_obeys_the_equation_at_its_delay():
    x = mackey_glass._integrate(np.full((1, 17), 1.2), 1.2, 1, 200)[0]
    past, now = x[:-18], x[17:-1]
    np.testing.assert_allclose(x[18:], now + 0.2 * past / (1 + past**10) - 0.1 * now)


def test_sequences_start_as_far_apart_as_the_authors():
    x = mackey_glass.series(128, 5015, seed=0)
    assert x[:, :15].std(axis=0).mean() == pytest.approx(0.22, abs=0.04)
    assert x.mean() == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: mackey_glass.split("forecast", steps=5), "task"),
        (lambda: mackey_glass.split("recall", test_sequences=0), "test_sequences"),
        (lambda: mackey_glass.series(1, 10, tau=1.5), "tau"),
        (lambda: mackey_glass.examples(np.zeros((1, 15, 1)), "recall"), "horizon"),
    ],
)
def test_bad_arguments_are_named(call, name):
    with pytest.raises(ValidationError, match=name):
        call()

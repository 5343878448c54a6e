import numpy as np
import pandas as pd
import pytest

from spikedyn.experiments.companions.comsa_boolean.claims import comsa_boolean_best
from spikedyn.experiments.companions.comsa_boolean.simulate import examples
from spikedyn.experiments.companions.comsa_mnist.claims import comsa_mnist_test, comsa_mnist_train
from spikedyn.experiments.companions.mayor_liquid import measures
from spikedyn.experiments.companions.mayor_liquid.task import Task, correlation
from spikedyn.kit import ConfigError, Trial
from spikedyn.pipeline import config
from spikedyn.signal import shift


@pytest.mark.parametrize(("problem", "trues"), [("AND", [2]), ("OR", [1, 2]), ("XOR", [1])])
def test_boolean_examples_are_balanced_and_true_is_early(problem, trues):
    times, labels = examples(problem, 200, 0.45, np.random.default_rng(0))
    assert labels.sum() == 100
    assert ((np.abs(times - 0.5) >= 0.05) & (np.abs(times - 0.5) <= 0.5)).all()
    np.testing.assert_array_equal(labels, np.isin((times < 0.5).sum(axis=1), trues))


def streams(condition):
    p = config.load({"scale": "smoke"}).params["mayor_liquid"]
    return Task(p, p.streams, Trial(0, "mayor_liquid", condition, 0, "numpy"), signals=2)


def test_a_tapped_delay_line_is_read_perfectly_at_its_taps_alone():
    task = streams({})
    states = np.hstack([shift(task.signals, 10), shift(task.signals, 150)])
    outputs, weights = task.read_out(states)
    scores = task.score(outputs)
    assert set(scores[scores.correlation > 1 - 1e-9].delay) == {0.01, 0.15}
    np.testing.assert_allclose(weights[:, task.delays.index(0.15)], np.eye(4, 2, -2), atol=1e-9)


def test_every_network_gets_the_same_signals_and_no_test_target_is_a_training_signal():
    task = streams({})
    np.testing.assert_array_equal(task.signals, streams({"drive_rate": 6.3}).signals)
    assert task.test[0] - round(max(task.delays) / task.dt) > task.train[-1]


def test_correlation_is_pearsons():
    a, b = np.random.default_rng(0).normal(1, 2, (2, 50))
    assert correlation(a, b) == pytest.approx(np.corrcoef(a, b)[0, 1])
    assert correlation(a, np.zeros(50)) == 0


def test_the_own_share_is_the_diagonal():
    counts = {"signal": [0, 0, 1, 1], "group": [0, 1, 0, 1], "by_magnitude": [7, 1, 3, 5]}
    weights = pd.DataFrame(counts).assign(drive_rate=1, delay=0, trial=0)
    assert measures.own_share(weights).share.item() == 0.75


@pytest.mark.parametrize(
    ("overrides", "key"),
    [
        ({"mayor_liquid": {"settle": 0.1}}, "settle"),
        ({"mayor_liquid": {"dt": 0.003}}, "dt"),
        ({"mayor_liquid": {"train_steps": 100}}, "train_steps"),
        ({"mayor_liquid": {"liquid": {"n_neurons": 5}}}, "liquid"),
        ({"mayor_liquid": {"streams": {"example_delay": 0.011}}}, "streams.example_delay"),
        ({"comsa_membrane": {"weights": [1]}}, "weights"),
        ({"comsa_mnist": {"checksums": {"images": "0" * 64}}}, "checksums"),
    ],
)
def test_impossible_settings_are_refused_by_name(overrides, key):
    with pytest.raises(ConfigError, match=f"^{next(iter(overrides))}.{key}: "):
        config.load(overrides)


@pytest.mark.parametrize("perfect", [0, 2])
def test_the_seeds_are_blamed_only_if_some_further_ones_are_perfect(perfect):
    def seeds(count, perfect):
        accuracy = [1] * perfect + [0.9] * (count - perfect)
        rows = pd.DataFrame({"train_accuracy": 0.9, "test_accuracy": accuracy})
        return pd.concat(rows.assign(problem=problem) for problem in ("AND", "OR", "XOR"))

    found = comsa_boolean_best({"trials": seeds(3, 0), "further_trials": seeds(4, perfect)})
    assert bool(found.cause) == bool(found.condition) == bool(perfect) != bool(found.ruled_out)
    assert f"probability of {(1 - (1 - perfect / 4) ** 3) ** 3:.2f}" in found.evidence


class MnistTables(dict):
    """A run that reaches 97%, beside a released network with these errors in each tenth."""

    def __init__(self, errors=(2,) * 10, released=0.98, **tables):
        row = {
            "test_accuracy": [0.97],
            "train_accuracy": 0.99,
            "missing": "",
            "epoch": 1,
            "fast_share": 0,
        }
        networks = {
            "regime": ["slow", "fast"],
            "test_accuracy": released,
            "train_accuracy": 1,
            "missing": "",
        }
        super().__init__(
            dict.fromkeys(["outcome", "epochs", "paper_epochs"], pd.DataFrame(row)),
            released_outcome=pd.DataFrame(networks),
            released_errors=pd.DataFrame({"regime": "slow", "images": 6000, "errors": errors}),
            **tables,
        )

    def params(self, table):
        return config.load({}).params["comsa_mnist"]


def test_the_recipe_is_blamed_only_if_the_released_network_saw_every_tenth():
    assert "2 errors on the last 6,000" in comsa_mnist_train(MnistTables()).cause
    assert not comsa_mnist_test(MnistTables()).cause
    assert not comsa_mnist_train(MnistTables(errors=[120] + [2] * 9)).cause


def test_the_forward_pass_is_ruled_out_only_if_the_released_network_meets_the_claim():
    assert "98.00%" in comsa_mnist_test(MnistTables()).ruled_out
    assert "forward pass" not in comsa_mnist_test(MnistTables(released=0.9)).ruled_out


def test_the_choice_of_epoch_is_ruled_out_only_if_no_epoch_meets_the_claim():
    tables = MnistTables()
    assert "the best has 97.00%" in comsa_mnist_test(tables).ruled_out
    tables["epochs"] = tables["epochs"].assign(test_accuracy=0.98)
    assert "another epoch" not in comsa_mnist_test(tables).ruled_out


@pytest.mark.parametrize(("accuracy", "meets"), [(0.98, True), (0.971, False)])
def test_the_papers_recipe_is_a_cause_or_is_ruled_out(accuracy, meets):
    found = comsa_mnist_test(MnistTables(paper_outcome=pd.DataFrame({"test_accuracy": [accuracy]})))
    assert f"{accuracy:.2%}" in (found.cause if meets else found.ruled_out)
    assert bool(found.condition) == meets

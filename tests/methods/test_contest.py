"""The contest's rules, on methods that are made to break them."""

import json
import os
import sys
import time
from typing import ClassVar

import cloudpickle
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from spikedyn.methods import (
    Dataset,
    Recording,
    Terms,
    compete,
    ranking,
    refit,
    split_by_recording,
    split_by_time,
)

# Where a contest cannot fork, its child process could not import this file.
cloudpickle.register_pickle_by_value(sys.modules[__name__])

FEW = Terms(evaluations=3, seeds=2)
U = np.random.default_rng(0).normal(size=400)
DATA = split_by_time(U, 100 + 3 * U)


class Copy:
    def fit(self, inputs, targets):
        pass

    def predict(self, inputs):
        return inputs


class Gain(Copy):
    space: ClassVar = {"gain": ["uniform", -3, 3]}

    def __init__(self, gain):
        self.gain = gain

    def predict(self, inputs):
        return self.gain * inputs


def predicting(function, **more):
    return type("Mine", (Copy,), {"predict": lambda self, u: function(u), **more})


def test_a_split_by_time_keeps_each_target_in_one_part_and_leaves_the_gap():
    rows = np.arange(3012.0)
    data = split_by_time(rows, rows, gap=6)
    parts = [r.targets[r.counted, 0] for (r,) in (data.training, data.validation, data.test)]
    assert [(part[0], part[-1]) for part in parts] == [(100, 1799), (1806, 2405), (2412, 3011)]
    assert (data.test[0].first_row, data.test[0].start) == (1912, 500)


def test_recordings_are_split_whole_and_guessed_targets_are_not_scored():
    given = [(U[:n], U[:n], np.arange(n) != 20) for n in (50, 60, 70, 80, 90)]
    data = split_by_recording(given)
    assert [[len(r.inputs) for r in part] for part in vars(data).values()] == [
        [50, 60, 70],
        [80],
        [90],
    ]
    rows = compete("linear_filter", data, FEW).predictions.row
    assert list(rows) == [row for row in range(5, 90) if row != 20]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: split_by_time(U[:49], U[:49]), "49 usable rows"),
        (lambda: split_by_time(U, U, gap=180), "40 usable rows"),
        (lambda: split_by_time(*np.ones((2, 500_001))), "limit is 500,000"),
        (lambda: split_by_time(U, U[1:]), "399 rows"),
        (lambda: split_by_time(U, np.where(U > 2, np.nan, U)), "must be finite"),
        (lambda: split_by_time(U, np.minimum(np.arange(400), 300)), "test: has a constant target"),
        (lambda: split_by_recording([(U, U)] * 2), "at least 3"),
        (lambda: Terms(seeds=0), "seeds: must be a positive integer"),
    ],
)
def test_unusable_data_are_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_error_is_in_standard_deviations_and_the_scale_is_the_trainings():
    test = Recording(U + 5, 100 + 3 * U)
    data = Dataset(DATA.training, DATA.validation, [test])
    outcome = compete(Copy, data, FEW)
    np.testing.assert_allclose(outcome.predictions.prediction, 100 + 3 * (U + 5))
    np.testing.assert_allclose(outcome.scores.nrmse, 5 / U.std())
    assert len(outcome.evaluations) == 1


def test_the_search_has_its_budget_sees_no_test_data_and_resumes(tmp_path):
    terms, seen = Terms(evaluations=25, seeds=2), []
    outcome = compete(Gain, DATA, terms, progress=lambda *step: seen.append(step))
    assert len(outcome.evaluations) == 25
    assert seen[-1] == (27, 27)
    assert outcome.settings["gain"] == pytest.approx(1, abs=0.3)
    assert not outcome.scores.at_edge.any()

    opposite = Dataset(DATA.training, DATA.validation, [Recording(U, -U)])
    first = compete(Gain, opposite, Terms(evaluations=10, seeds=1), checkpoint=tmp_path)
    resumed = compete(Gain, opposite, terms, checkpoint=tmp_path)
    assert list(resumed.evaluations.settings) == list(outcome.evaluations.settings)
    assert list(resumed.evaluations.cpu_seconds[:10]) == list(first.evaluations.cpu_seconds)


def test_settings_that_suit_only_some_weights_do_not_win():
    class Gamble(Gain):
        """A setting of 0, 1 or 2 is perfect for a third of the seeds, and useless for the rest."""

        space: ClassVar = {"bet": ["integer", 0, 3]}

        def __init__(self, bet=3, seed=0):
            super().__init__(0.9 if bet == 3 else float(seed % 3 == bet))

    outcome = compete(Gamble, DATA, Terms(evaluations=20, seeds=2))
    assert outcome.evaluations.settings.nunique() == 4
    assert outcome.settings == {"bet": 3}


def test_a_best_value_at_the_edge_is_flagged():
    class Narrow(Gain):
        space: ClassVar = {"gain": ["log", 0.01, 0.5]}

        def __init__(self, gain=1):  # the search starts from the nearest value
            self.gain = gain

    assert set(compete(Narrow, DATA, FEW).scores.at_edge) == {"gain"}


def test_refit_gives_back_the_method_that_was_tested():
    terms = Terms(evaluations=2, seeds=2, size=10)
    scores = compete("esn", DATA, terms).scores
    assert scores.nrmse.nunique() == 2
    for row in scores.itertuples():
        assert refit("esn", row.settings, DATA, terms, seed=row.seed).error(DATA.test) == row.nrmse


@pytest.mark.parametrize(
    ("method", "reason"),
    [
        (predicting(lambda u: 1 / 0), "ZeroDivisionError"),
        (predicting(lambda u: sys.exit(4)), "SystemExit"),
        (predicting(lambda u: os._exit(3)), "ended its process, with the code 3"),
        (predicting(lambda u: u * np.nan), "NaN"),
        (predicting(lambda u: u[:, 1:]), "should return the targets' shape"),
        (predicting(lambda u: None), "should return the targets' shape"),
        (predicting(lambda u: np.roll(u, -1, axis=1)), "looks ahead"),
        (predicting(lambda u: u - u.mean()), "looks ahead"),
        (predicting(lambda u: u + 0.001 * u[:, ::-1]), "looks ahead"),
        (predicting(lambda u: u, costs=lambda self: {"state_size": 129}), "the cap is 128"),
        (predicting(lambda u: u, space={"a": ["log", 0, 1]}), "space['a']: should have positive"),
        (predicting(lambda u: u, space={"size": ["integer", 1, 999]}), "cannot be tuned"),
        ("no_such_module:Mine", "ModuleNotFoundError"),
        ("json:Mine", "is not a class with fit and predict"),
    ],
)
def test_a_method_that_breaks_a_rule_is_listed_as_failed(method, reason):
    outcome = compete(method, DATA, FEW)
    assert reason in outcome.failure
    assert list(outcome.scores.status) == ["failed"] * 2
    assert outcome.scores.nrmse.isna().all()
    assert outcome.predictions.empty


def test_a_fitted_method_takes_lists_and_pandas_tables():
    fitted, series = refit(Copy, {}, DATA, seed=0), pd.Series(U, index=range(7, 407))
    for given in (list(U), series, series.to_frame("u")):
        np.testing.assert_allclose(fitted.predict(given)[:, 0], 100 + 3 * U)
    with pytest.raises(ValueError, match="at least one step"):
        fitted.predict([])


def test_a_method_that_hangs_is_ended():
    data = split_by_time(U[:50], U[:50])
    outcome = compete(predicting(lambda u: time.sleep(1000)), data, Terms(seconds=0.1))
    assert "gave no answer" in outcome.failure


def test_failed_settings_use_up_the_budget_and_the_search_goes_on():
    class Fragile(Gain):
        def fit(self, inputs, targets):
            assert self.gain > 0

    outcome = compete(Fragile, DATA, Terms(evaluations=10, seeds=1))
    gains = np.array([json.loads(text)["gain"] for text in outcome.evaluations.settings])
    assert list(outcome.evaluations.status == "ok") == list(gains > 0) != [True] * 10
    assert not outcome.failure


class Stateful(Copy):
    last = 0

    def predict(self, inputs):
        y, self.last = inputs + self.last, inputs[0, -1]
        return y


class Vandal(Copy):
    def predict(self, inputs):
        y, inputs[:] = inputs.copy(), 0
        return y


NOISY = predicting(
    lambda u: u + np.random.default_rng(os.getpid() + time.time_ns()).uniform(size=u.shape)
)


@pytest.mark.parametrize("method", [Stateful, Vandal, NOISY])
def test_an_untidy_method_is_not_taken_for_a_cheat(method):
    assert not compete(method, DATA, FEW).failure


def scores_of(**errors):
    blank = compete(Copy, DATA, Terms(seeds=4)).scores
    return pd.concat(blank.assign(method=name, nrmse=values) for name, values in errors.items())


def test_the_ranking_has_students_intervals_and_pairs_the_seeds():
    a, b = np.array([0.5, 0.9, 0.7, 0.6]), np.array([0.52, 0.93, 0.71, 0.62])
    ranked = ranking(scores_of(broken=np.nan, b=b, a=a)).set_index("method")
    assert list(ranked.index) == ["a", "b", "broken"]
    own, paired = stats.ttest_1samp(b, 0), stats.ttest_rel(b, a)
    assert [ranked.low.b, ranked.high.b] == pytest.approx(own.confidence_interval())
    found = [ranked.difference_low.b, ranked.difference_high.b]
    assert found == pytest.approx(paired.confidence_interval())


def test_the_interval_on_one_dataset_has_the_luck_of_its_rows():
    """For a small spread, the jackknife of an RMS is half the relative error of a mean square."""
    rng = np.random.default_rng(1)
    u = rng.normal(size=5000)
    outcome = compete(Copy, split_by_time(u, u + rng.normal(size=5000)), FEW)
    scores, blocks = (rows.assign(method="copy") for rows in (outcome.scores, outcome.blocks))
    assert ranking(scores).high[0] == ranking(scores).nrmse[0]
    rows = outcome.predictions
    squares = ((rows.prediction - rows.target) ** 2).to_numpy().reshape(10, -1).mean(axis=1)
    expected = stats.t.ppf(0.975, 9) * stats.sem(squares) / squares.mean() / 2
    (ranked,) = ranking(scores, blocks).itertuples()
    assert ranked.high / ranked.nrmse - 1 == pytest.approx(expected, rel=0.02)

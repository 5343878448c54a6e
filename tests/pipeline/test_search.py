from dataclasses import replace
from typing import Literal

import numpy as np
import pandas as pd
import pytest

from spikedyn.kit import (
    Parameters,
    PipelineError,
    Search,
    Trial,
    fruitless,
    minimize,
    role_seed,
    search_loss,
    values_from,
)


class Values(Parameters):
    x: float
    scale: float
    order: int
    kind: Literal["a", "b"]


SPACE = {
    "x": ["uniform", -1, 1],
    "scale": ["log", 1e-4, 1],
    "order": ["integer", 2, 4],
    "kind": ["choice", "a", "b"],
}
PUBLISHED = Values(x=0, scale=1, order=2, kind="a")


def bowl(h, seed):
    return abs(h.x - 0.5) + abs(np.log10(h.scale) + 3) / 2 + 0.1 * (h.kind == "a")


def search(folder, evaluations, loss=bowl, random=4, trials=1, root_seed=0, start=None):
    settings = Search(
        evaluations=evaluations,
        random_evaluations=random,
        trials=trials,
        validation_trials=1,
        spaces={"toy": SPACE},
    )
    trial = Trial(root_seed, "test", {"method": "toy"}, 0, "numpy", checkpoint=folder)
    return pd.DataFrame(minimize(loss, Values, settings, trial, start)).drop(columns="cpu_seconds")


def counting(calls, stop_at=None):
    def loss(h, seed):
        if len(calls) == stop_at:
            raise KeyboardInterrupt
        calls.append(seed)
        return np.nan if h.x < -0.3 else bowl(h, seed)

    return loss


def test_random_draws_cover_the_space_as_declared(tmp_path):
    rows = search(tmp_path, 90, random=90)
    assert rows.x.between(-1, 1).all()
    assert rows.scale.between(1e-4, 1).all()
    assert 0.35 < (rows.scale < 1e-2).mean() < 0.65
    assert set(rows.order) == {2, 3, 4}
    assert set(rows.kind) == {"a", "b"}
    assert rows.x.is_unique


def test_tpe_does_better_than_random_draws(tmp_path):
    guided, blind = (search(tmp_path / str(n), 60, random=n).loss[30:] for n in (10, 60))
    assert guided.mean() < 0.8 * blind.mean()


def test_the_root_seed_changes_the_search(tmp_path):
    first, second = (search(tmp_path / str(s), 3, root_seed=s) for s in (0, 1))
    assert not set(first.x) & set(second.x)


def test_an_interrupted_search_resumes_to_the_same_result(tmp_path):
    whole, calls = search(tmp_path / "whole", 12, counting([])), []
    assert set(whole.status[:7]) == {"ok", "failed"}
    with pytest.raises(KeyboardInterrupt):
        search(tmp_path, 12, counting(calls, stop_at=7))
    pd.testing.assert_frame_equal(search(tmp_path, 12, counting(calls)), whole, check_exact=True)
    assert len(calls) == 12


def test_a_changed_budget_repeats_no_evaluation(tmp_path):
    whole, calls = search(tmp_path / "whole", 10, counting([])), []
    for budget in (6, 10, 8):
        pd.testing.assert_frame_equal(search(tmp_path, budget, counting(calls)), whole[:budget])
    assert len(calls) == 10


def raising(error):
    raise error


@pytest.mark.parametrize(
    ("outcome", "failure"),
    [
        (lambda: np.nan, "loss of nan"),
        (lambda: np.inf, "loss of inf"),
        (lambda: 1e6, "diverged"),
        (lambda: raising(FloatingPointError("a probe is NaN")), "a probe is NaN"),
        (lambda: np.linalg.cholesky(-np.eye(2)), "LinAlgError"),
    ],
)
def test_a_search_outlives_failing_everywhere(tmp_path, outcome, failure):
    rows = search(tmp_path, 6, lambda h, seed: outcome())
    assert list(rows.status) == ["failed"] * 6
    assert rows.loss.isna().all()
    assert rows.failure.str.contains(failure).all()


def test_a_bug_in_the_loss_is_not_taken_for_divergence(tmp_path):
    with pytest.raises(KeyError):
        search(tmp_path, 2, lambda h, seed: raising(KeyError()))


@pytest.mark.parametrize(
    "damage",
    [
        lambda stored: stored[:50],
        lambda stored: stored.replace(b'"loss": ', b'"loss": -', 1),
        lambda stored: b"{}",
        lambda stored: b"null",
        lambda stored: b'[{"point": {}, "row": {}}]',
    ],
)
def test_a_damaged_checkpoint_is_named_and_recomputed(tmp_path, caplog, damage):
    whole, path = search(tmp_path, 5), tmp_path / "evaluations.json"
    path.write_bytes(damage(path.read_bytes()))
    pd.testing.assert_frame_equal(search(tmp_path, 5), whole)
    assert f"{path}: damaged" in caplog.text


def test_a_search_starts_from_the_nearest_point_to_its_start(tmp_path):
    inside = Values(x=0.5, scale=1e-3, order=3, kind="b")
    rows = search(tmp_path / "in", 6, start=inside)
    assert rows.loc[0, list(SPACE)].to_dict() == dict(inside)
    assert rows.loss.idxmin() == 0
    outside = search(tmp_path / "out", 1, start=Values(x=7, scale=0, order=9, kind="a"))
    assert outside.loc[0, list(SPACE)].tolist() == [1, 1e-4, 4, "a"]


def test_a_search_is_fruitless_unless_it_beats_answering_zero():
    rows = pd.DataFrame({"method": list("aabbc"), "loss": [2, 0.9, 1, np.nan, np.nan]})
    assert "for b and c never" in fruitless(rows)
    assert not fruitless(rows[:2])
    trial = Trial(0, "test", {}, 0, "numpy", {"evaluations": rows})
    losses = [search_loss(source, trial, method="b") for source in ("published", "searched")]
    trials = pd.DataFrame({"method": "b", "search_loss": losses})
    assert not fruitless(trials[:1])
    assert "for b never" in fruitless(trials[1:])


def test_the_loss_is_the_mean_over_the_search_seeds(tmp_path):
    trial = Trial(0, "test", {}, 0, "numpy")
    expected = np.mean([role_seed(trial, "search", i) / 2**31 for i in range(3)])
    assert np.allclose(search(tmp_path, 2, lambda h, seed: seed / 2**31, trials=3).loss, expected)


def test_roles_share_no_seed():
    trial = Trial(0, "test", {}, 0, "numpy")
    remainders = [
        {role_seed(trial, role, i) % 3 for i in range(200)}
        for role in ("search", "validation", "test")
    ]
    assert remainders == [{0}, {1}, {2}]


def test_searched_values_are_the_best_of_their_condition(tmp_path):
    rows = search(tmp_path, 8, counting([])).assign(method="toy")
    others = rows.assign(method="other", loss=0.0, order=np.nan)
    trial = Trial(0, "test", {}, 0, "numpy", {"evaluations": pd.concat([others, rows])})
    assert bowl(values_from("searched", PUBLISHED, trial, method="toy"), 0) == rows.loss.min()
    assert values_from("published", PUBLISHED, trial, method="toy") == PUBLISHED

    trial = replace(trial, inputs={"evaluations": rows.assign(loss=np.nan)})
    with pytest.raises(PipelineError, match=r"every evaluation failed.*toy"):
        values_from("searched", PUBLISHED, trial, method="toy")

"""How a user's series becomes the data of a contest."""

import warnings

import numpy as np
import pandas as pd
import pytest

from spikedyn.experiments.contest.user_file import simulate
from spikedyn.experiments.contest.user_file.data import split
from spikedyn.experiments.contest.user_file.params import Params, steps
from spikedyn.kit import Trial
from spikedyn.methods import Terms
from spikedyn.pipeline import config
from spikedyn.pipeline.plan import Plan


def ramp(n, **columns):
    return pd.DataFrame({"target": np.arange(n) * 1.0, "input_0": np.arange(n) * 1.0, **columns})


def test_targets_lie_a_horizon_ahead_and_before_the_next_part_begins():
    data = split(ramp(300), 7).data
    (training,), (validation,), (test,) = data.training, data.validation, data.test
    for part in (training, validation, test):
        assert np.array_equal(part.targets, part.inputs + 7)
    assert training.targets.max() <= validation.inputs[validation.start, 0]
    assert validation.targets.max() <= test.inputs[test.start, 0]
    assert test.targets[-1] == 299


def test_a_missing_target_is_never_scored_nor_filled_from_the_future():
    series = ramp(300)
    series.loc[[50, 51, 290], "target"] = np.nan
    data = split(series, 2).data
    assert data.training[0].targets[47:51, 0].tolist() == [49, 49, 49, 52]
    (test,) = data.test
    assert test.targets[test.counted, 0].tolist() == [t for t in range(241, 300) if t != 290]


def test_no_pair_spans_two_recordings():
    names = np.repeat([*"abcdef"], [30, 2, 50, 20, 40, 25])
    data, origins = split(ramp(len(names), recording=names), 3)
    assert origins == {"training": [0, 32, 82], "validation": [102], "test": [142]}
    assert [len(r.inputs) for r in (*data.training, *data.test)] == [27, 47, 17, 22]
    assert np.array_equal(data.test[0].targets, data.test[0].inputs + 3)


def test_any_name_of_a_method_makes_a_step_of_its_own():
    terms = config.load({}).params["user_file"].model_dump()
    methods = dict.fromkeys(["my net", "my-net", "esn", "loihi", "réseau"], "json:JSONDecoder")
    names = [step.name for step in steps(Params(**terms | {"methods": methods}))]
    assert len(set(names)) == 10 + 5 + 1
    assert all(name.isascii() and name.isidentifier() for name in names)


def test_nothing_is_planned_without_a_file():
    assert not [run for run in Plan(config.load({})).simulations if run.experiment == "user_file"]


def test_the_defaults_are_the_librarys():
    assert config.load({}).params["user_file"].terms == Terms()


@pytest.mark.parametrize("fits", [True, False])
def test_what_the_emulator_objects_to_is_kept(tmp_path, monkeypatch, fits):
    class Network:
        def error(self, recordings, loihi=False):
            if loihi:
                warnings.warn("<Ensemble at 0x1> is clipped. Scale it.", stacklevel=1)
                if not fits:
                    raise ValueError("too large")
            return 0.5

    ramp(300).to_parquet(tmp_path / "series.parquet")
    given = {"series": str(tmp_path / "series.parquet"), "loihi_steps": 25}
    p = config.load({"user_file": given}).params["user_file"]
    scores = pd.DataFrame({"status": ["ok"], "settings": "{}", "seed": 0})
    monkeypatch.setattr(simulate, "refit", lambda *args, **kwargs: Network())
    trial = Trial(0, "user_file", {}, 0, "numpy", {"spiking_dn_scores": scores})
    row = simulate.loihi(p, trial)["loihi"]
    assert (row["steps"], row["warning"]) == (25, "a pool is clipped")
    assert row["failure"] == ("" if fits else "ValueError: too large")

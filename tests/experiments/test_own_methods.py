import json

import pytest

from spikedyn.experiments.chapter_6.own_methods import simulate
from spikedyn.experiments.chapter_6.own_methods.params import YARDSTICK
from spikedyn.kit import PipelineError, Trial
from spikedyn.pipeline import config

SOURCE = """
import numpy as np

class Tapped:
    space = {"lag": ["choice", 3, 100, 150]}

    def __init__(self, lag, size=7):
        assert size == 7
        self.lag = lag

    def fit(self, inputs, targets):
        pass

    def predict(self, inputs):
        return inputs * np.pad(inputs, [(0, 0), (self.lag, 0), (0, 0)])[:, : -self.lag]

class Peeking:
    def fit(self, inputs, targets):
        pass

    def predict(self, inputs):
        return np.roll(inputs, -1, axis=1)

class Starved(Peeking):
    def fit(self, inputs, targets):
        raise MemoryError
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    (tmp_path / "some_methods.py").write_text(SOURCE)
    monkeypatch.syspath_prepend(tmp_path)
    names = {name: f"some_methods:{name}" for name in ("Tapped", "Peeking", "Starved")}
    p = config.load({"methods": names, "own_methods": {"evaluations": 10}}).params["own_methods"]
    return lambda task, name: task(p, Trial(0, "own_methods", {"method": name}, 0, "numpy"))


def test_a_declared_space_is_searched(run):
    row = run(simulate.autocorrelation, "Tapped")["autocorrelation"]
    assert json.loads(row["settings"]) == {"lag": 100}
    assert row["nrmse_unfiltered"] == 0


def test_a_method_that_looks_ahead_is_refused(run):
    failure = run(simulate.autocorrelation, "Peeking")["autocorrelation_failures"]
    assert "looks ahead" in failure["error"]


def test_a_lack_of_memory_is_not_stored_as_the_methods_failure(run):
    with pytest.raises(PipelineError, match=r"methods\.Starved: MemoryError"):
        run(simulate.autocorrelation, "Starved")


def test_the_linear_filter_copies_a_delayed_input(run):
    assert run(simulate.delay, YARDSTICK)["delay"]["nrmse"].max() < 1e-5

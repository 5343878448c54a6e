from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from spikedyn.experiments.chapter_6.bench_linear import claims, simulate
from spikedyn.kit import ConfigError
from spikedyn.pipeline import config


def params(**block):
    return config.load({"scale": "smoke", "bench_linear": block}).params["bench_linear"]


class Stored(dict):
    """Tables in place of `Results`."""

    reduced = ()

    def params(self, table):
        return SimpleNamespace(hyperparameters="searched")

    def departures(self, scale):
        return self.reduced


def test_the_nef_holds_its_window_down_to_the_noise_and_nothing_older():
    p = params(n_neurons=800, discard=0.4, training=3, testing=2)
    row = simulate.score(p, "nef_rate_tanh", p.published.nef_rate_tanh, [0.1, 0.4], 0, "compiled")
    # At best, the noise within the band is recalled, and the rest is missed.
    floor = p.noise * np.sqrt(1 - 2 * p.cutoff * p.dt) / np.hypot(p.rms, p.noise)
    assert row["nrmse"][0] == pytest.approx(floor, rel=0.25)
    assert row["nrmse_clean"][0] < floor
    assert row["nrmse"][1] > 0.9


@pytest.mark.parametrize("method", ["esn", "lsm", "nef_rate_lif", "nef_spiking_lif"])
def test_the_engines_agree(method):
    p = params(training=0.2, testing=0.1, published={"nef_rate_lif": {"order": 4}})
    h = getattr(p.published, method)
    ours, nengo = (simulate.score(p, method, h, [0.01], 0, e) for e in ("compiled", "nengo"))
    assert ours["nrmse"] == pytest.approx(nengo["nrmse"], rel=1e-3)


def test_step_times_are_per_step(monkeypatch):
    clock = [0.0]
    monkeypatch.setattr(simulate, "time", SimpleNamespace(process_time=lambda: sum(clock)))
    sim = SimpleNamespace(run_steps=lambda steps: clock.append(3e-6 * steps))
    assert simulate._step_times(sim, 4, seconds=0.01) == pytest.approx([3e-6] * 4)
    assert clock[-1] == pytest.approx(0.01, rel=0.01)


def step_times(sizes):
    rows = [
        {"method": "esn", "backend": engine, "size": n, "step_seconds": max(n, 1500) ** power}
        for engine, power in (("nengo", 2.0), ("compiled", 3.0))
        for n in sizes
    ]
    return Stored(step_times=pd.DataFrame(rows))


def test_growth_is_the_slope_over_the_large_sizes_on_nengo():
    measured = claims.esn_cost_growth(step_times([100, 1000, 1500, 2000, 2500]))
    assert measured.estimate.value == pytest.approx(2)
    assert "3.00 on the compiled engine" in measured.note
    assert not measured.stand_in
    assert claims.esn_cost_growth(step_times([100, 2500])).estimate is None


def test_values_from_a_reduced_search_are_not_comparable():
    results = step_times([1500, 2500])
    results.reduced = ["bench_linear.search.evaluations=16"]
    assert "search.evaluations=16" in claims.esn_cost_growth(results).stand_in


@pytest.mark.parametrize(
    ("block", "key"),
    [
        ({"n_neurons": 29}, "n_neurons"),
        ({"timing": {"sizes": [10, 100]}}, "timing.sizes"),
        ({"delays": [0.5]}, "discard"),
        ({"delays": [1e-4]}, "delays"),
        ({"cutoff": 501}, "cutoff"),
        ({"published": {"esn": {"tau_readout": -1}}}, "published.esn.tau_readout"),
    ],
)
def test_impossible_values_are_refused_by_name(block, key):
    with pytest.raises(ConfigError, match=rf"bench_linear\.{key}: "):
        params(**block)

import numpy as np
import pandas as pd
import pytest
from scipy.stats import bootstrap

from spikedyn.experiments.chapter_7.hardware_delay import claims, plot
from spikedyn.experiments.chapter_7.hardware_delay.simulate import estimate_state
from spikedyn.experiments.chapter_7.hardware_integrator.bias import Mean
from spikedyn.experiments.chapter_7.hardware_integrator.simulate import integrator, stimulus
from spikedyn.hardware.backends import run
from spikedyn.kit import ConfigError
from spikedyn.pipeline import config
from spikedyn.signal import Balanced, nrmse, white_noise
from spikedyn.synapses import PadeDelay


def params(experiment, **overrides):
    return config.load({experiment: overrides}).params[experiment]


def test_the_stimulus_integrates_to_a_closed_path_with_a_peak_of_one():
    p = params("hardware_integrator", theta=2)
    u = stimulus(p)
    x = np.cumsum(u) * p.dt / p.theta
    assert abs(x).max() == pytest.approx(1, abs=0.05)
    assert x[-1] == pytest.approx(0, abs=1e-9)
    assert abs(u[0]) < 0.01 * abs(u).max()


def test_the_integrator_is_unbiased_on_the_cpu():
    """So the emulator's error of gain, of about 3%, is not in the model's definition."""
    p = params("hardware_integrator", theta=0.5, duration=2)
    u = stimulus(p)
    network, probe = integrator(p, p.loihi, u, seed=0)
    output, ideal = run(network, p.duration, "compiled")[probe][:, 0], np.cumsum(u) * p.dt / p.theta
    assert output @ ideal / (ideal @ ideal) == pytest.approx(1, abs=0.015)


def test_the_state_estimate_is_exact_for_a_perfect_network():
    p, u = params("hardware_delay"), white_noise(1, 3, seed=0)
    system = Balanced()(PadeDelay(0.1, 3)).realization
    ideal = system.X.filt(u)
    assert nrmse(estimate_state(p, system, ideal, u), target=ideal) < 1e-9


def mean_of(outputs, ideal):
    time = 0.01 * np.arange(1, len(ideal) + 1)
    rows = [{"trial": i, "time": time, "output": y, "ideal": ideal} for i, y in enumerate(outputs)]
    return Mean(pd.concat(map(pd.DataFrame, rows)))


def test_the_interval_is_scipys_and_covers_as_it_should():
    ideal = np.sin(np.arange(600) / 30)
    outputs = ideal + np.random.default_rng(0).normal(size=(100, 600))
    mean = mean_of(outputs, ideal)
    theirs = bootstrap([outputs[:, 0]], np.mean, method="percentile", rng=0).confidence_interval
    assert (mean.low[0], mean.high[0]) == pytest.approx(theirs, abs=0.02)
    assert mean.coverage().value == pytest.approx(0.95, abs=0.03)
    assert mean.nrmse().value == pytest.approx(nrmse(outputs.mean(axis=0), target=ideal))
    assert mean_of(outputs + 0.6, ideal).coverage().value < 0.02


def test_the_fit_recovers_an_integrators_gain_and_growth():
    ideal, x, outputs = np.sin(np.arange(1, 601) / 30), 0.0, []
    for change in np.diff(ideal, prepend=0):
        x += 0.98 * change + 0.01 * 0.005 * x
        outputs.append(x)
    assert mean_of([outputs], ideal).fit() == pytest.approx((-0.02, 0.005, 1), rel=0.05)


@pytest.mark.parametrize("chips", [[], ["loihi"], ["loihi", "braindrop"]])
def test_only_a_chips_own_errors_go_unlabelled_in_its_row(chips):
    means = {"cpu": 1, "loihi_emulator": 2, "braindrop_model": 3, "loihi": 4, "braindrop": 5}
    results = {
        f"{name}_errors": pd.DataFrame({"nrmse": [means[name]], "backend": name})
        for name in ["cpu", "loihi_emulator", "braindrop_model", *chips]
    }
    table = plot.table_7_1(results)
    assert list(table.measured) == [means[name] for name in table.backend]
    for chip in ("loihi", "braindrop"):
        rows = table[table.method == chip.title()]
        assert set(rows.backend == chip) == set(rows.note == "") == {chip in chips}
    assert claims.window_loihi(results).value == (4 if "loihi" in chips else 2)
    assert claims.window_braindrop(results).value == (5 if "braindrop" in chips else 3)


@pytest.mark.parametrize(
    ("experiment", "overrides", "message"),
    [
        (
            "hardware_integrator",
            {"loihi": {"neurons": 400}},
            "loihi.neurons: too large for a Loihi",
        ),
        ("hardware_delay", {"order": 8}, "loihi.neurons: too large for a Loihi core"),
        ("hardware_delay", {"braindrop": {"neurons": 2000}}, "braindrop.neurons: must be at most"),
        ("hardware_delay", {"cpu": {"max_rates": [300, 200]}}, "cpu.max_rates: must be a range"),
        ("hardware_integrator", {"mismatch": {"spread": -1}}, "mismatch.spread"),
    ],
)
def test_impossible_settings_stop_before_any_job(experiment, overrides, message):
    with pytest.raises(ConfigError, match=f"{experiment}.{message}"):
        params(experiment, **overrides)

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy.stats import bootstrap

from spikedyn.engine.running import simulator
from spikedyn.experiments.chapter_7.hardware_delay import claims, plot
from spikedyn.experiments.chapter_7.hardware_delay.simulate import (
    cpu_defaults,
    estimate_state,
    remember,
)
from spikedyn.experiments.chapter_7.hardware_delay.window import realized
from spikedyn.experiments.chapter_7.hardware_integrator import claims as integrator_claims
from spikedyn.experiments.chapter_7.hardware_integrator import findings
from spikedyn.experiments.chapter_7.hardware_integrator.bias import Mean, Published
from spikedyn.experiments.chapter_7.hardware_integrator.simulate import stimulus
from spikedyn.experiments.chapter_7.pools import decoded_state, linear_network
from spikedyn.kit import ConfigError, Trial, published_table
from spikedyn.pipeline import config
from spikedyn.signal import nrmse, white_noise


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
    on_cpu = SimpleNamespace(**dict(p), cpu=p.loihi)
    B = p.dt / p.theta / -np.expm1(-p.dt / p.loihi.tau)
    output = decoded_state(on_cpu, Trial(0, "", {}, 0, "compiled"), np.eye(1), B * np.eye(1), u)
    output, ideal = output[:, 0], np.cumsum(u) * p.dt / p.theta
    assert output @ ideal / (ideal @ ideal) == pytest.approx(1, abs=0.015)


def test_a_platforms_regularisation_reaches_every_decoder():
    pools = params("hardware_delay").braindrop
    network = linear_network(np.eye(2), np.ones((2, 1)), pools, np.zeros(1), 0.001, seed=0)
    decoded = [c for c in network.connections if c.pre in network.ensembles] + network.probes
    assert [c.solver.reg for c in decoded] == [0.01] * 6


@pytest.mark.parametrize("zero_voltages", [True, False])
def test_the_cpus_neurons_start_at_zero_only_if_asked(zero_voltages):
    pools = params("hardware_delay", cpu={"zero_voltages": zero_voltages, "neurons": 8}).cpu
    network = linear_network(np.eye(1), np.ones((1, 1)), pools, np.zeros(1), 0.001, seed=0)
    with simulator(network, engine="nengo") as sim:
        voltage = sim.signals[sim.model.sig[network.ensembles[0].neurons]["voltage"]]
        assert voltage.any() != zero_voltages


def test_the_paired_run_changes_nothing_but_the_defaults():
    """A CPU run that already has Nengo 4's defaults is equal to all three of its variations."""
    cpu = {"neurons": 20, "intercepts": [-1, 0.9], "zero_voltages": False}
    p = params("hardware_delay", duration=0.4, cpu=cpu)
    trial = Trial(0, "hardware_delay", {"case": 2}, 0, "compiled")
    error = remember(p, trial)["errors"]["nrmse"]
    assert set(cpu_defaults(p, trial)["errors"].values()) == {error}
    authors = cpu_defaults(params("hardware_delay", duration=0.4, cpu={"neurons": 20}), trial)
    assert [name for name, value in authors["errors"].items() if value == error] == ["both"]


def test_the_state_estimate_is_exact_for_a_perfect_network():
    p, u = params("hardware_delay"), white_noise(1, 3, seed=0)
    system = realized(p).realization
    ideal = system.X.filt(u)
    assert nrmse(estimate_state(p, ideal, u), target=ideal) < 1e-9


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
    assert mean.largest().value == pytest.approx(abs(outputs.mean(axis=0) - ideal).max())
    assert mean_of(outputs + 0.6, ideal).coverage().value < 0.02


def test_the_fit_recovers_an_integrators_gain_and_growth():
    ideal, x, outputs = np.sin(np.arange(1, 601) / 30), 0.0, []
    for change in np.diff(ideal, prepend=0):
        x += 0.98 * change + 0.01 * 0.005 * x
        outputs.append(x)
    assert mean_of([outputs], ideal).fit() == pytest.approx((-0.02, 0.005, 1), rel=0.05)


def test_finding_9_follows_the_published_curves(monkeypatch):
    loihi, braindrop = Published("loihi"), Published("braindrop")
    coverage = loihi.coverage().value, braindrop.coverage().value
    assert coverage == pytest.approx((0.28, 0.31), abs=0.005)
    assert findings.integrator_intervals({}).holds
    loihi.low, loihi.high = loihi.low - 0.05, loihi.high + 0.05
    monkeypatch.setattr(findings, "Published", lambda chip: loihi)
    assert not findings.integrator_intervals({}).holds


@pytest.mark.parametrize(("times", "explained"), [(1, True), (-1, False), (5, False)])
def test_only_the_chips_own_bias_is_given_as_a_cause(times, explained):
    chip = Published("loihi")
    output = chip.ideal + times * (chip.value - chip.ideal)
    traces = pd.DataFrame({"trial": 0, "time": chip.time, "output": output, "ideal": chip.ideal})
    measured = integrator_claims.integrator_loihi_coverage({"loihi_emulator_traces": traces})
    assert bool(measured.cause) == explained


@pytest.mark.parametrize("bias", [0, 1])
def test_chance_is_ruled_out_only_if_the_trials_share_their_error(bias):
    chip, rng = Published("loihi"), np.random.default_rng(0)
    columns = {"time": chip.time, "ideal": chip.ideal}
    outputs = chip.ideal + bias * chip.error + rng.normal(0, 0.005, (4, len(chip.time)))
    traces = [pd.DataFrame({"trial": i, "output": y, **columns}) for i, y in enumerate(outputs)]
    results = {"loihi_emulator_traces": pd.concat(traces)}
    assert bool(integrator_claims.integrator_loihi_coverage(results).ruled_out) == bias


def test_cases_are_compared_with_the_same_platforms_released_trials():
    released = published_table("fig_7_2_trials").query("platform == 'loihi' and case < 5")
    errors = released.assign(nrmse=2 * released.nrmse, backend="loihi_emulator")
    results = {"loihi_emulator_errors": errors, "cpu_errors": errors}
    rows = plot.table_7_1_cases(results).query("method == 'Loihi'")
    assert list(rows.case) == [1, 2, 3, 4]
    np.testing.assert_allclose(rows.measured, 2 * rows.published, atol=2e-4)
    assert "2.00 to 2.00 times" in claims.window_emulator(results).evidence


@pytest.mark.parametrize("chips", [[], ["loihi"], ["loihi", "braindrop"]])
def test_only_a_chips_own_errors_go_unlabelled_in_its_row(chips):
    means = {"cpu": 1, "loihi_emulator": 2, "braindrop_model": 3, "loihi": 4, "braindrop": 5}
    results = {
        f"{name}_errors": pd.DataFrame({"nrmse": [means[name]], "backend": name, "case": 1})
        for name in ["cpu", "loihi_emulator", "braindrop_model", *chips]
    }
    table = plot.table_7_1(results)
    assert list(table.measured) == [means[name] for name in table.backend]
    for chip in ("loihi", "braindrop"):
        rows = table[table.method == chip.title()]
        assert set(rows.backend == chip) == set(rows.note == "") == {chip in chips}
    assert claims.window_loihi(results).estimate.value == (4 if "loihi" in chips else 2)
    assert claims.window_braindrop(results).estimate.value == (5 if "braindrop" in chips else 2)
    assert "braindrop_model" not in set(table.backend)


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
        ("hardware_delay", {"cpu": {"intercepts": [1, 1]}}, "cpu.intercepts: must start below 1"),
        ("hardware_integrator", {"mismatch": {"spread": -1}}, "mismatch.spread"),
        ("hardware_integrator", {"duration": 1e9}, "duration: is 1e.12 steps"),
        ("hardware_delay", {"cpu": {"neurons": 10**6}}, "cpu: needs"),
    ],
)
def test_impossible_settings_stop_before_any_job(experiment, overrides, message):
    with pytest.raises(ConfigError, match=f"{experiment}.{message}"):
        params(experiment, **overrides)

from functools import partial

import nengo
import numpy as np
import pandas as pd
import pytest
from scipy.stats import kstest

from spikedyn.experiments.chapter_3.error_sources import controls as error_controls
from spikedyn.experiments.chapter_3.error_sources import simulate as error_sources
from spikedyn.experiments.chapter_3.scaling import simulate as scaling
from spikedyn.experiments.chapter_3.spike_coding import controls as spike_controls
from spikedyn.experiments.chapter_3.spike_coding import simulate as spike_coding
from spikedyn.experiments.chapter_4.sampling import simulate as sampling
from spikedyn.experiments.chapter_4.update_rules import pes
from spikedyn.experiments.chapter_5.neuron_models import params as model_params
from spikedyn.experiments.chapter_5.neuron_models import simulate as neuron_models
from spikedyn.kit import ConfigError, Trial
from spikedyn.pipeline import config
from spikedyn.pipeline.plan.runs import bind


def run(function, experiment, changes, **condition):
    params = config.load({"scale": "smoke", experiment: changes}).params[experiment]
    return function(params, Trial(0, experiment, condition, 0, "compiled"))


def test_the_integrators_regularisation_leaves_its_probe_alone(monkeypatch):
    # With no recurrence, the regularisation could act only through the probe.
    broken = partial(spike_controls.no_recurrence, spike_coding.simulate)
    monkeypatch.setattr(spike_coding, "simulate", broken)
    first, second = (
        run(spike_coding.networks, "spike_coding", {"integrator": {"reg": reg}})
        for reg in (1, 0.01)
    )
    assert first["divergence"]["first"].std() > 0.03
    assert first["divergence"]["first"] == pytest.approx(second["divergence"]["first"])


def test_early_growth_is_fitted_until_the_first_spike_moves(monkeypatch):
    time = np.arange(100) / 20
    distance = np.exp(np.where(time < 2, 12 * time, 24) - 30)
    traces = {"time": time, "voltage_distance": distance, "state_distance": 0.1 * (time >= 2)}
    monkeypatch.setattr(spike_coding, "_copies", lambda p, trial: traces)
    rows = run(spike_coding.saturation, "spike_coding", {"refinements": [4]})["saturation"]
    expected = {"final_voltage_distance": np.exp(-6), "final_difference": 0.1}
    assert rows == [pytest.approx({"dt": 2.5e-5, "early_rate": 12, **expected})]


def test_a_mixed_state_stays_mixed_at_rest(monkeypatch):
    changes = {"sines": {"neurons": 400, "duration": 0.05}}
    mixed = run(error_sources.rest, "error_sources", changes)["rest"]
    monkeypatch.setattr(error_sources, "init_lif", partial(error_controls.unmixed, None))
    unmixed = run(error_sources.rest, "error_sources", changes)["rest"]
    assert mixed["ks_statistic"] < 0.02 < unmixed["ks_statistic"]


@pytest.mark.parametrize("stride", [5, 7])  # the second leaves a last block with no positions
def test_pooling_fewer_steps_keeps_the_discrepancy_and_the_noise(stride):
    sizes = {"neurons": 200, "duration": 0.0703}
    every, some = (
        run(error_sources.sines, "error_sources", {"sines": sizes | {"stride": n}}, frequency=50)
        for n in (1, stride)
    )
    assert some["sines"]["rmse"] == every["sines"]["rmse"]
    assert some["sines"]["ks_statistic"] != every["sines"]["ks_statistic"]
    assert some["sines"] == pytest.approx(every["sines"], rel=0.05)


def test_the_two_kinds_of_intercept_are_compared_on_the_same_neurons(monkeypatch):
    intact, runs = scaling.simulate, []

    def recorded(*args, **kwargs):
        runs.append(intact(*args, **kwargs))
        return runs[-1]

    monkeypatch.setattr(scaling, "simulate", recorded)
    condition = {"network": "feedforward", "varied": "dimensions", "value": 14.0}
    run(scaling.sweep, "scaling", {"neurons": 200}, **condition)
    uniform, cosine = (sim.data[sim.model.toplevel.ensembles[0]] for sim in runs)
    np.testing.assert_array_equal(uniform.encoders, cosine.encoders)
    np.testing.assert_array_equal(uniform.max_rates, cosine.max_rates)
    # One coordinate of a unit vector in d + 2 dimensions has a variance of 1 / (d + 2).
    assert cosine.intercepts.var() == pytest.approx(1 / 16, rel=0.25)
    assert uniform.intercepts.var() == pytest.approx(1 / 3, rel=0.25)


def test_the_undrawn_oscillators_are_simulated_too():
    tables = run(pes.oscillators, "update_rules", {"pes": {"frequencies": [2, 6]}})
    assert list(tables["ringing"].frequency.unique()) == [2, 4, 6, 8]


def adding(**model):
    return {"sines": {"added_models": {"mine": {"label": "Mine", **model}}}}


def test_an_added_neuron_type_is_paired_with_the_thesiss():
    def error(model, **arguments):
        changes = adding(type="nengo:LIF", arguments=arguments)
        condition = {"model": model, "frequency": 10.0, "neurons": 100}
        return run(neuron_models.sines, "neuron_models", changes, **condition)["sines"]["rmse"]

    assert error("mine") == error("regular") != error("mine", tau_rc=0.2)


def test_an_added_neuron_type_leaves_the_published_step_alone():
    def runs(changes):
        loaded = config.load({"neuron_models": changes})
        params = {"neuron_models": loaded.params["neuron_models"]}
        return {run.step.name: run for run in bind(params, loaded.settings, ())}

    published, extended = runs({}), runs(adding(type="nengo:LIF"))
    assert extended["sines"].key == published["sines"].key
    assert not extended["sines"].departures("full")
    assert {condition["model"] for condition in extended["added"].step.conditions} == {"mine"}


def test_a_spike_generator_gets_its_rate_model():
    poisson = neuron_models.neuron_type(model_params.MODELS["poisson"])
    assert poisson == nengo.PoissonSpiking(nengo.LIFRate())


@pytest.mark.parametrize(
    "model",
    [
        {"type": "nengo:Lif"},
        {"type": "absent_module:LIF"},
        {"type": "nengo:PoissonSpiking"},
        {"type": "nengo:LIF", "arguments": {"tau_rc": -1}},
    ],
)
def test_a_neuron_type_that_cannot_be_made_is_named(model):
    with pytest.raises(ConfigError, match="added_models: cannot make 'Mine'"):
        neuron_models.neuron_type(model_params.NeuronModel(label="Mine", **model))


@pytest.mark.parametrize("method", ["uniform", "sobol", "rd", "leech"])
def test_every_kind_of_sample_fills_the_sphere_and_the_ball(method):
    sphere, ball = (
        sampling.sample(method, 1000, 24, surface, np.random.RandomState(0))
        for surface in (True, False)
    )
    np.testing.assert_allclose(np.linalg.norm(sphere, axis=1), 1)
    np.testing.assert_allclose(24 * sphere.T @ sphere / 1000, np.eye(24), atol=0.2)
    assert kstest(np.linalg.norm(ball, axis=1) ** 24, "uniform").statistic < 0.06


def test_uniform_points_converge_at_the_monte_carlo_rate():
    changes = {"points": [128, 8192], "reference_points": 2**15, "fixed_neurons_per_dimension": 10}
    rows = pd.DataFrame(run(sampling.represent, "sampling", changes, dimensions=2)["errors"])
    errors = rows.pivot_table("sampling", index="count", columns="method")
    assert 4 < errors.uniform[128] / errors.uniform[8192] < 16
    assert errors.sobol[8192] < errors.uniform[8192] / 4


@pytest.mark.parametrize(
    ("key", "value", "named"),
    [
        ("spike_coding.integrator.dt", 1e-12, "spike_coding.integrator.duration"),
        ("spike_coding.oscillator.neurons", 10**6, ""),
        ("error_sources.sines.neurons", 10**6, ""),
        ("error_sources.sines.stride", 10**6, ""),
        ("error_sources.constant.duration", 1e9, ""),
        ("scaling.dimensions", [2, 10**9], ""),
        ("update_rules.peak.duration", 1e9, ""),
        ("update_rules.pes.cutoff", 900, ""),
        ("update_rules.pes.impulses", 10**9, ""),
        ("update_rules.sphere.rounds", 10**9, ""),
        ("update_rules.pes.undrawn_frequencies", [900], ""),
        ("spiking_peak.duration", 1e9, ""),
        ("sampling.reference_points", 10**9, ""),
        ("sampling.points", [2, 200_000], ""),
        ("neuron_models.sines.steps", 10**9, ""),
        ("neuron_models.sines.added_models.regular", {"label": "", "type": "nengo:LIF"}, ""),
        (
            "neuron_models.sines.added_models.mine",
            {"label": "", "type": "LIF"},
            "neuron_models.sines.added_models.mine.type",
        ),
        ("neuron_models.adaptation.hold", 1e9, ""),
        ("nonlinear_mapping.fine_dt", 1e-12, "nonlinear_mapping.duration"),
        ("heterogeneous_filters.test", 1e9, ""),
        ("optimal_filter.neurons", 10**6, ""),
    ],
)
def test_impossible_values_are_refused_by_name(key, value, named):
    for part in reversed(key.split(".")):
        value = {part: value}
    with pytest.raises(ConfigError, match=f"^{named or key}: "):
        config.load(value)

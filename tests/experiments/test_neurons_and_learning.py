import numpy as np
import pandas as pd
import pytest
from scipy.stats import kstest

from spikedyn.experiments.chapter_3.error_sources import simulate as error_sources
from spikedyn.experiments.chapter_3.spike_coding import simulate as spike_coding
from spikedyn.experiments.chapter_4.sampling import simulate as sampling
from spikedyn.kit import ConfigError, Trial
from spikedyn.pipeline import config


def run(function, experiment, changes, control="", **condition):
    params = config.load({"scale": "smoke", experiment: changes}).params[experiment]
    return function(params, Trial(0, experiment, condition, 0, "compiled", control=control))


def test_the_integrators_regularisation_leaves_its_probe_alone():
    # With no recurrence, the regularisation could act only through the probe.
    first, second = (
        run(spike_coding.networks, "spike_coding", {"integrator": {"reg": reg}}, "no_recurrence")
        for reg in (1, 0.01)
    )
    assert first["divergence"]["first"].std() > 0.03
    assert first["divergence"]["first"] == pytest.approx(second["divergence"]["first"])


def test_a_mixed_state_stays_mixed_at_rest():
    changes = {"sines": {"neurons": 400, "duration": 0.05}}
    mixed, unmixed = (
        run(error_sources.rest, "error_sources", changes, control)["rest"]["ks_statistic"]
        for control in ("", "unmixed")
    )
    assert mixed < 0.02 < unmixed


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
        ("error_sources.constant.duration", 1e9, ""),
        ("scaling.dimensions", [2, 10**9], ""),
        ("update_rules.peak.duration", 1e9, ""),
        ("update_rules.pes.cutoff", 900, ""),
        ("update_rules.pes.impulses", 10**9, ""),
        ("update_rules.sphere.rounds", 10**9, ""),
        ("spiking_peak.duration", 1e9, ""),
        ("sampling.reference_points", 10**9, ""),
        ("sampling.points", [2, 200_000], ""),
        ("neuron_models.sines.steps", 10**9, ""),
        ("neuron_models.adaptation.hold", 1e9, ""),
        ("nonlinear_mapping.fine_dt", 1e-12, "nonlinear_mapping.duration"),
        ("heterogeneous_filters.test", 1e9, ""),
        ("optimal_filter.neurons", 10**6, ""),
    ],
)
def test_absurd_sizes_are_refused_by_name(key, value, named):
    for part in reversed(key.split(".")):
        value = {part: value}
    with pytest.raises(ConfigError, match=f"^{named or key}: "):
        config.load(value)

"""What "as published" means does not follow the configuration."""

import shutil

import pytest

from spikedyn.pipeline import catalog, config
from spikedyn.pipeline.config import layers
from spikedyn.pipeline.plan.runs import bind
from spikedyn.utils.paths import CONFIG, PUBLISHED


def departures(overrides, scale="standard"):
    loaded = config.load(overrides)
    runs = bind(loaded.params, loaded.settings, ["loihi", "braindrop"])
    return {found for run in runs for found in run.departures(scale)}


def test_the_shipped_config_is_the_frozen_reference():
    assert set(layers.read(PUBLISHED / "parameters.yaml")) <= set(catalog.experiments())
    assert not departures({})
    assert not departures({"scale": "full"}, "full")
    assert "legendre_scaling.order=1024" in departures({}, "full")


@pytest.mark.parametrize(
    ("file", "old", "new", "found"),
    [
        ("config.yaml", "points: 601", "points: 61", "pade_error.points=61"),
        ("standard.yaml", "order: 1024", "order: 512", "legendre_scaling.order=512"),
        ("standard.yaml", "\ncapacity:", "\ndelay: {tau: 0.2}\ncapacity:", "delay.tau=0.2"),
        (
            "config.yaml",
            "hyperparameters: published",
            "hyperparameters: searched",
            "bench_linear.hyperparameters=searched",
        ),
    ],
)
def test_an_edit_to_a_file_is_a_departure(file, old, new, found, tmp_path, monkeypatch):
    folder = shutil.copytree(CONFIG, tmp_path / "config")
    (folder / file).write_text((folder / file).read_text().replace(old, new, 1))
    monkeypatch.setattr(layers, "CONFIG", folder)
    assert found in departures({})


def test_standard_reduces_only_the_steps_that_it_names():
    """A reduction that leaked into another step would label a published figure as reduced."""
    loaded = config.load({})
    params = {name: p for name, p in loaded.params.items() if name != "fair_comparison"}
    runs = bind(params, loaded.settings, ["loihi", "braindrop"])
    assert {run.name for run in runs if run.departures("full")} == {
        *(f"bench_autocorrelation_{step}" for step in ("search", "validation", "scan", "reseeded")),
        *(f"mayor_liquid_{step}" for step in ("kernels", "other_samples", "delay_networks")),
        *("bench_linear_search", "bench_linear_validation", "capacity_fine", "capacity_coarse"),
        *("comsa_mnist_train", "mackey_glass_train", "legendre_scaling_step_response"),
        *("hardware_delay_cpu_defaults", "hardware_integrator_uncompensated"),
        *("force_oscillation_learn", "sampling_represent", "sparse_esn_sweep"),
        *("heterogeneous_filters_decode", "nonlinear_mapping_oscillate"),
        *("spiking_peak_track", "variable_delay_run"),
    }


def test_more_trials_is_a_departure_and_another_seed_is_not():
    assert departures({"delay": {"trials": 200}, "seed": 1}) == {"delay.trials=200"}

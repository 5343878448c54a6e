import nengo
import numpy as np
import pandas as pd
import pytest

from spikedyn.engine.running import playback, simulate
from spikedyn.experiments.chapter_6.legendre_scaling.simulate import step_response
from spikedyn.experiments.chapter_6.periodicity.threshold import best_threshold
from spikedyn.experiments.chapter_6.synapse_mappings.population import Population
from spikedyn.kit import ConfigError, Trial
from spikedyn.neurons.nengo2 import nengo2_ensemble
from spikedyn.pipeline import config
from spikedyn.signal import balance, white_noise
from spikedyn.synapses import Lowpass, PadeDelay, ss2sim


def test_the_step_arrives_after_theta_and_single_steps_confirm_the_leap():
    p = config.load({"scale": "smoke"}).params["legendre_scaling"]
    crossing = step_response(p, Trial(0, "", {}, 0, "numpy"))["crossing"]
    assert crossing["time"] == pytest.approx(p.theta, rel=0.005)
    assert crossing["leap_error"] < 1e-12


def test_a_population_spikes_like_the_array_that_it_replaces():
    u, synapse = white_noise(0.5, 10, seed=0), Lowpass(0.1)
    mapped = ss2sim(balance(PadeDelay(0.1, 3)), synapse, 0.001)
    with nengo.Network(seed=1) as network:
        x = nengo.networks.EnsembleArray(30, 3, seed=2, **nengo2_ensemble())
        nengo.Connection(nengo.Node(playback(u)), x.input, transform=mapped.B, synapse=synapse)
        nengo.Connection(x.output, x.input, transform=mapped.A, synapse=synapse)
        probe = nengo.Probe(x.output)
    expected = Lowpass(0.02).filt(simulate(network, 0.5).data[probe] @ mapped.C[0])
    y = Population(30, 3, 2, "compiled").run(mapped, synapse, u, 0.001, 0.02)
    assert expected.std() > 0.1
    np.testing.assert_allclose(y, expected, atol=1e-9)


def test_the_best_threshold_counts_its_mistakes():
    kinds = ["periodic", "aperiodic", "aperiodic", "periodic", "periodic", "aperiodic"]
    signals = pd.DataFrame({"kind": kinds, "estimate": [1, 2, 3, 5, 6, 0]})
    assert best_threshold(signals) == (4, 5 / 6)


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("legendre_scaling.dt", 1),
        ("periodicity.repeats", [7]),
        ("deep_delay.errors.depths", [7]),
        ("synapse_mappings.time_steps.neurons", 5),
        ("synapse_mappings.synapses.axonal_delay", 0.010005),
        ("nonlinear_mapping.duration", 0.1),
        ("heterogeneous_filters.drawn_delay", 0.123),
        ("optimal_filter.cutoff", 900),
    ],
)
def test_impossible_settings_are_refused_by_name(key, value):
    for part in reversed(key.split(".")):
        value = {part: value}
    with pytest.raises(ConfigError, match=f"^{key}: must"):
        config.load(value)

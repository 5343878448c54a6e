import nengo
import numpy as np
import pytest
from nengo.exceptions import ValidationError

from spikedyn.engine.running import playback, simulate
from spikedyn.networks import PeakDetector
from spikedyn.signal import shift, white_noise


def detect(u, step=0.001, engine="nengo", **kwargs):
    with nengo.Network(seed=0) as network:
        detector = PeakDetector(**{"n_neurons": 2, "neuron_type": nengo.Direct(), **kwargs})
        nengo.Connection(nengo.Node(playback(u, step)), detector.input, synapse=None)
        probe = nengo.Probe(detector.output)
    return simulate(network, len(u) * step, engine=engine, dt=step).data[probe][:, 0]


@pytest.mark.parametrize("joint", [False, True])
@pytest.mark.parametrize(("dt", "tau"), [(0.001, 0.1), (0.005, 0.004)])
def test_at_theta_dt_it_is_the_running_maximum(joint, dt, tau):
    u = np.random.default_rng(0).normal(size=200) + np.linspace(-3, 1, 200)
    peak = detect(u, dt, theta=dt, dt=dt, tau=tau, joint=joint)
    np.testing.assert_allclose(peak, shift(np.maximum.accumulate(u.clip(min=0))), atol=1e-11)


@pytest.mark.parametrize("joint", [False, True])
def test_it_rises_with_theta_and_never_falls(joint):
    u, k = np.repeat([0.8, -0.5], 200), np.arange(400).clip(max=200)
    continuous = detect(u, 1e-4, theta=0.02, joint=joint)
    np.testing.assert_allclose(continuous, 0.8 * (1 - np.exp(-k * 1e-4 / 0.02)), atol=1e-3)
    discrete = detect(u, theta=0.02, dt=0.001, joint=joint)
    np.testing.assert_allclose(discrete, 0.8 * (1 - 0.95**k), atol=1e-11)


@pytest.mark.parametrize("radius", [1, 20])
def test_spiking_neurons_hold_the_peak(radius):
    u = white_noise(1, 4, seed=1)
    u *= 0.8 * radius / np.abs(u).max()
    spiking = {"n_neurons": 400, "neuron_type": nengo.LIF(), "engine": "compiled"}
    ideal, peak = detect(u, theta=0.01), detect(u, theta=0.01, radius=radius, **spiking)
    assert ideal[-1] > 0.4 * radius
    assert np.abs(peak - ideal).max() < 0.1 * radius


@pytest.mark.parametrize(
    "bad", [{"n_neurons": 1}, {"theta": 0}, {"theta": 1e-4}, {"tau": np.nan}, {"radius": -1}]
)
def test_a_refused_detector_leaves_its_parent_empty(bad):
    with nengo.Network() as network, pytest.raises(ValidationError, match=next(iter(bad))):
        PeakDetector(**{"n_neurons": 10, "theta": 0.01, "dt": 0.001, **bad})
    assert not network.networks

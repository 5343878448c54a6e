import nengo
import numpy as np
import pytest
from nengo.exceptions import ValidationError
from scipy.integrate import solve_ivp

from spikedyn.engine.running import playback, simulate
from spikedyn.networks import VariableDelay, effective_delay
from spikedyn.signal import nrmse, shift, white_noise
from spikedyn.synapses import LegendreDelay

TIME = 0.001 * np.arange(1, 6001)
U, THETA = white_noise(6, 1, rms=0.4, seed=0), np.repeat([0.5, 1.0], 3000)
NOISE = nengo.processes.WhiteSignal(20, 1, 0.4, y0=0)


def run(theta, **kwargs):
    with nengo.Network(seed=0) as network:
        delay = VariableDelay(0.5, 1, process=NOISE, **kwargs)
        nengo.Connection(nengo.Node(playback(U)), delay.input, synapse=None)
        nengo.Connection(nengo.Node(playback(theta)), delay.theta, synapse=None)
        probe = nengo.Probe(delay.output)
    return simulate(network, 6).data[probe][:, 0]


def test_without_neurons_it_solves_the_equation():
    theta = 0.75 + 0.25 * np.sin(TIME)
    A, B, C, _ = LegendreDelay(1, 6).ss

    def slope(t, x):
        return (A @ x + B[:, 0] * np.interp(t, TIME, U)) / np.interp(t, TIME, theta)

    exact = C[0] @ solve_ivp(slope, (0, 6), np.zeros(6), t_eval=TIME, rtol=1e-6).y
    assert nrmse(run(theta, n_neurons_per_ensemble=1, neuron_type=nengo.Direct()), exact) < 0.04


def test_spiking_neurons_follow_the_control():
    y = run(THETA, n_neurons_per_ensemble=150)
    assert nrmse(y, np.interp(TIME - effective_delay(THETA), TIME, U, left=0)) < 0.2
    assert min(nrmse(y, shift(U, steps)) for steps in (500, 750, 1000)) > 0.5


def test_the_effective_delay_has_its_closed_form_on_a_ramp():
    theta = 0.5 + 0.2 * TIME  # the integral of 1 / theta is a logarithm
    expected = theta * (1 - np.exp(-0.2)) / 0.2
    np.testing.assert_allclose(effective_delay(theta)[1000:], expected[1000:], atol=2e-4)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("shortest", 0),
        ("longest", 0.5),
        ("n_neurons_per_ensemble", 0),
        ("process", None),
        ("process", playback(np.zeros(5))),
        ("order", 0),
        ("synapse", -1),
    ],
)
def test_a_refused_network_is_named_and_not_added(name, value):
    good = {"shortest": 0.5, "longest": 1, "n_neurons_per_ensemble": 5, "process": NOISE}
    with nengo.Network() as network, pytest.raises(ValidationError, match=f"{name}: "):
        VariableDelay(**good | {name: value})
    assert not network.networks


@pytest.mark.parametrize("theta", [[], [1, 0], [np.nan], [[1.0]]])
def test_an_impossible_theta_is_refused(theta):
    with pytest.raises(ValidationError, match="theta: "):
        effective_delay(theta)

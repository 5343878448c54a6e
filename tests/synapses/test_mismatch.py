import numpy as np
import pytest
from nengo.exceptions import ValidationError
from scipy.integrate import quad

from spikedyn.synapses.mismatch import PulseDoubleExp, mismatch_transform, pulse_coefficients

DT = 0.001


def transfer(s, tau1, tau2, epsilon, gamma):
    """Eq. 5.37."""
    return gamma * -np.expm1(-epsilon * s) / s / ((tau1 * s + 1) * (tau2 * s + 1))


@pytest.mark.parametrize(
    ("tau1", "tau2", "epsilon"),
    [(0.18, 0.0008, 0.0004), (0.002, 0.01, 0.0035), (0.005, 0.005, 0.002), (0.02, 1e-5, 0.001)],
)
def test_step_response_is_the_continuous_one(tau1, tau2, epsilon):
    def lowpasses(t):
        if tau1 == tau2:
            return 1 - (1 + t / tau1) * np.exp(-t / tau1)
        return 1 - (tau1 * np.exp(-t / tau1) - tau2 * np.exp(-t / tau2)) / (tau1 - tau2)

    times = DT * np.arange(1, 41)
    expected = [700 * quad(lowpasses, max(0, t - epsilon), t, epsabs=1e-14)[0] for t in times]
    actual = PulseDoubleExp(tau1, tau2, epsilon, 700, DT).filt(np.ones(40))
    np.testing.assert_allclose(actual, expected, rtol=1e-6)


def test_coefficients_invert_the_synapse_to_second_order():
    synapse = (0.03, 0.004, 0.01, 250)
    s = 1j * np.array([2.0, 1.0])
    inverse = np.polynomial.polynomial.polyval(s, pulse_coefficients(*synapse))
    errors = abs(inverse * transfer(s, *synapse) - 1)
    assert errors[0] / errors[1] == pytest.approx(2**3, rel=0.01)


def test_coefficients_broadcast():
    both = pulse_coefficients([0.1, 0.2], 0.001, 0.002, 500)
    np.testing.assert_array_equal(both[1], pulse_coefficients(0.2, 0.001, 0.002, 500))


def test_every_synapse_delivers_its_projection_of_the_state():
    rng = np.random.default_rng(0)
    synapses = rng.lognormal(0, 0.3, (20, 4)) * [0.18, 0.0008, 0.0004, 1000]
    encoders, x, s = rng.normal(size=(20, 2)), np.array([0.3, -0.7j]), 2j * np.pi
    matrix = mismatch_transform(pulse_coefficients(*synapses.T), encoders)
    drive = matrix @ np.concatenate([x, s * x, s**2 * x])
    np.testing.assert_allclose(transfer(s, *synapses.T) * drive, encoders @ x, rtol=1e-4)


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: PulseDoubleExp(0.1, -1, 0.001, 1), "tau2"),
        (lambda: PulseDoubleExp(0.1, 0.1, 0.001, 1, dt=0), "dt"),
        (lambda: pulse_coefficients(0.1, 0.1, [0.001, 0], 1), "epsilon"),
        (lambda: mismatch_transform(np.ones((3, 2)), np.ones((4, 1))), "coefficients"),
    ],
)
def test_bad_arguments_are_named(call, name):
    with pytest.raises(ValidationError, match=name):
        call()

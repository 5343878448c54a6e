import mpmath
import nengo
import numpy as np
import pytest
from nengo.exceptions import ValidationError
from scipy.special import lambertw

from spikedyn.engine.running import playback, simulate
from spikedyn.signal import nrmse, shift, white_noise
from spikedyn.synapses import DelayedLowpass, Lowpass, lambert_delay


@pytest.mark.parametrize(("theta", "tau", "delay"), [(1, 0.1, 0.1), (0.2, 0.3, 0.1), (2, 0.5, 0.3)])
def test_the_mapped_system_is_a_delay(theta, tau, delay):
    s = 2j * np.pi * np.linspace(0, 0.1 / delay, 20)
    mapped = lambert_delay(theta, 16, tau, delay)
    np.testing.assert_allclose(mapped((tau * s + 1) * np.exp(delay * s)), np.exp(-theta * s), 1e-6)


def test_it_converges_to_the_lambert_w_form():
    y = np.array([0.5, 2, 1 + 3j])
    exact = np.exp(10) * (lambertw(np.e * y) / (np.e * y)) ** 10
    errors = [abs(lambert_delay(1, q, 0.1, 0.1)(y) / exact - 1).max() for q in (4, 8, 16, 30)]
    assert errors == sorted(errors, reverse=True)
    assert errors[-1] < 1e-7


@pytest.mark.parametrize("order", [2, 6, 40])
def test_the_approximant_agrees_with_mpmath(order):
    with mpmath.workdps(300):
        series = [
            mpmath.e**10 * 10 * mpmath.mpf(i + 10) ** (i - 1) * (-mpmath.e) ** i / mpmath.fac(i)
            for i in range(2 * order)
        ]
        num, den = mpmath.pade(series, order - 1, order)
        expected = [[float(c / den[-1]) for c in part[::-1]] for part in (num, den)]
    for ours, theirs in zip(lambert_delay(10, order, 1, 1).tf, expected, strict=True):
        np.testing.assert_allclose(ours.coeffs, theirs, rtol=1e-14)


def test_the_synapse_is_a_lowpass_that_acts_later():
    u = white_noise(0.2, 30, seed=0)
    np.testing.assert_allclose(
        DelayedLowpass(0.02, 0.007).filt(u), shift(Lowpass(0.02).filt(u), 7), atol=1e-12
    )


def test_a_loop_through_the_synapse_delays_tenfold():
    dt, mapped = 1e-5, lambert_delay(0.1, 6, 0.01, 0.01)
    u, synapse = white_noise(0.4, 8, dt=dt, seed=0), DelayedLowpass(0.01, 0.01, dt)
    with nengo.Network() as network:
        x = nengo.Node(size_in=6)
        nengo.Connection(nengo.Node(playback(u, dt)), x, transform=mapped.B, synapse=synapse)
        nengo.Connection(x, x, transform=mapped.A, synapse=synapse)
        probe = nengo.Probe(x)
    y = simulate(network, 0.4, dt=dt).data[probe] @ mapped.C.T
    assert nrmse(y[15_000:], shift(u, 10_000)[15_000:]) < 0.02


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("delay", lambda: DelayedLowpass(0.01, 0.0015)),
        ("delay", lambda: lambert_delay(1, 6, 0.1, 0)),
        ("order", lambda: lambert_delay(1, 41, 0.1, 0.1)),
        ("tau", lambda: lambert_delay(1, 6, 1e-4, 0.1)),
    ],
)
def test_bad_arguments_are_named(name, call):
    with pytest.raises(ValidationError, match=f"{name}: "):
        call()

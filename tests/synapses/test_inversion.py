from math import factorial

import nengo
import numpy as np
import pytest
from nengo.exceptions import ValidationError
from scipy.special import binom, lambertw

from spikedyn.engine.running import playback, simulate
from spikedyn.signal import LinearSystem, cont2discrete, nrmse, white_noise
from spikedyn.synapses import (
    Alpha,
    DoubleExp,
    LegendreDelay,
    Lowpass,
    inverse_series,
    lagrange_burmann,
    ss2sim,
)

DELAY = LegendreDelay(1, 4)
WITH_A_ZERO = LinearSystem(([0.02, 1], [0.005, 0.15, 1]))


def delayed_lowpass(tau, delay):
    return np.convolve([1, tau], [delay**i / factorial(i) for i in range(30)])


def test_the_alpha_synapse_inverts_to_a_square_root():
    np.testing.assert_allclose(inverse_series(Alpha(0.1), 12), binom(0.5, np.arange(1, 13)) / 0.1)


def test_the_delayed_lowpass_inverts_to_lambert_w():
    tau, delay, w = 0.1, 0.05, np.array([0.1, -0.2, 0.2j])
    s = lambertw(delay / tau * np.exp(delay / tau) * (1 + w)) / delay - 1 / tau
    a = inverse_series(delayed_lowpass(tau, delay), 20)
    np.testing.assert_allclose(w * np.polyval(a[::-1], w), s, rtol=1e-11)


@pytest.mark.parametrize("pade", [False, True])
@pytest.mark.parametrize("order", [1, 5])
@pytest.mark.parametrize("synapse", [0.1, Lowpass(0.1), [1, 0.1], (1, 0.1), 3 * Lowpass(0.1)])
def test_on_a_lowpass_it_is_principle_3(synapse, order, pade):
    h = synapse if isinstance(synapse, LinearSystem) else 0.1
    ours = lagrange_burmann(DELAY, synapse, order, pade=pade)
    for a, b in zip(ours.ss, ss2sim(DELAY, h, None).ss, strict=True):
        np.testing.assert_allclose(a, b, atol=1e-12)


def test_first_order_gives_an_integrator_behind_half_the_time_constant():
    s = 1j * np.arange(1, 9)
    mapped = lagrange_burmann(([1], [1, 0]), Alpha(0.1))
    np.testing.assert_allclose(mapped((0.1 * s + 1) ** 2), 1 / (s * (0.05 * s + 1)))


def test_a_synapse_with_a_passthrough_has_no_proper_pade_form():
    with pytest.raises(ValidationError, match="order: gives no proper"):
        lagrange_burmann(DELAY, ([0.02, 1], [0.1, 1]), 2, pade=True)


@pytest.mark.parametrize("synapse", [Alpha(0.1), DoubleExp(0.1, 0.03), WITH_A_ZERO])
@pytest.mark.parametrize(("order", "pade", "power"), [(1, 0, 2), (2, 0, 3), (4, 0, 5), (2, 1, 4)])
def test_the_error_is_of_the_stated_power(synapse, order, pade, power):
    s = np.array([0.1j, 0.2j])
    error = abs(lagrange_burmann(DELAY, synapse, order, pade=pade)(1 / synapse(s)) - DELAY(s))
    assert np.log2(error[1] / error[0]) == pytest.approx(power, abs=0.05)


@pytest.mark.parametrize("scale", [1e-4, 1, 100])
@pytest.mark.parametrize("pade", [False, True])
def test_the_error_falls_with_the_order_at_any_scale_of_time(scale, pade):
    system, synapse, s = LegendreDelay(scale, 4), Alpha(0.05 * scale), 4j / scale
    errors = [
        abs(lagrange_burmann(system, synapse, order, pade=pade)(1 / synapse(s)) - system(s))
        for order in (1, 2, 3, 4, 20)
    ]
    assert errors == sorted(errors, reverse=True)
    assert errors[-1] < 1e-8


def test_in_a_loop_the_pade_form_works_and_the_series_diverges():
    dt, synapse = 1e-4, Alpha(0.1)
    u = white_noise(2, 1, dt=dt, seed=0)

    def error(order, pade):
        mapped = lagrange_burmann(DELAY, synapse, order, pade=pade)
        with nengo.Network() as network:
            x = nengo.Node(size_in=len(mapped))
            nengo.Connection(nengo.Node(playback(u, dt)), x, transform=mapped.B, synapse=synapse)
            nengo.Connection(x, x, transform=mapped.A, synapse=synapse)
            probe = nengo.Probe(x)
        return nrmse(simulate(network, 2, dt=dt).data[probe] @ mapped.C.T, DELAY.filt(u, dt))

    assert error(3, True) < 0.01 < error(1, False) < 10 < error(2, False)


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("sys", (cont2discrete(DELAY, 0.001), 0.1)),
        ("synapse", (DELAY, cont2discrete(Lowpass(0.1), 0.001))),
        ("synapse", (DELAY, [1, 0, 1])),
        ("synapse", (DELAY, [1, np.nan])),
        ("synapse", (DELAY, [])),
        ("order", (DELAY, 0.1, 0)),
        ("order", (DELAY, 0.1, 21)),
    ],
)
def test_bad_arguments_are_named(name, arguments):
    with pytest.raises(ValidationError, match=f"{name}: "):
        lagrange_burmann(*arguments)

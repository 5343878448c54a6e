"""High orders, slow poles and many time scales, against SciPy, python-control and mpmath."""

import mpmath
import numpy as np
import pytest
import scipy.signal
from hypothesis import given, settings
from hypothesis import strategies as st

from spikedyn.signal import LinearSystem, balance, cont2discrete, hsvd, l1_norm, s, z
from spikedyn.synapses import Alpha, Bandpass, BoxFilter, LegendreDelay, Lowpass, PadeDelay

U = np.random.default_rng(0).normal(size=2000)
SLOW, DELAY = cont2discrete(Lowpass(0.1), 0.001), LegendreDelay(1, 30)
some = settings(max_examples=12, deadline=None, derandomize=True, database=None)


@some
@given(
    st.sampled_from(["butter", "cheby1", "cheby2", "ellip", "bessel"]),
    st.sampled_from(["low", "high"]),
    st.integers(1, 14),
    st.floats(-2.5, -0.2),
)
def test_zeros_and_poles_filter_as_second_order_sections_do(family, band, order, log_cutoff):
    zpk = scipy.signal.iirfilter(order, 10**log_cutoff, 1, 60, band, ftype=family, output="zpk")
    system, sections = LinearSystem(zpk, analog=False), scipy.signal.zpk2sos(*zpk)
    once = scipy.signal.sosfilt(sections, U)
    np.testing.assert_allclose(system.filt(U), once, atol=1e-8)
    np.testing.assert_allclose((system**2).filt(U), scipy.signal.sosfilt(sections, once), atol=1e-8)
    np.testing.assert_allclose((2 - system).filt(U), 2 * U - once, atol=1e-8)
    np.testing.assert_array_equal(system.poles, zpk[1])


@some
@given(st.lists(st.floats(-3, 2), min_size=2, max_size=25), st.booleans())
def test_a_product_responds_as_in_exact_arithmetic(log_taus, analog):
    taus, x = 10 ** np.array(log_taus), 0.3j if analog else np.exp(3e-4j)
    poles = -1 / taus if analog else np.exp(-0.001 / taus)
    product = np.prod([LinearSystem(([(not analog) - p], [1, -p]), analog) for p in poles])
    with mpmath.workdps(40):
        exact = complex(mpmath.fprod(((not analog) - p) / (mpmath.mpc(x) - p) for p in poles))
    assert product.is_stable
    assert len(product) == len(taus)
    for form in (product, LinearSystem(product.ss, analog)):
        assert form(x) == pytest.approx(exact, rel=1e-8, abs=0)


@some
@given(st.integers(0, 1000), st.integers(1, 7), st.integers(1, 4))
def test_feedback_is_python_controls(seed, order, controller_order):
    import control

    rng = np.random.default_rng(seed)
    plant, controller = (
        (rng.normal(size=(n, n)), rng.normal(size=(n, 1)), rng.normal(size=(1, n)), 0)
        for n in (order, controller_order)
    )
    expected = control.feedback(control.ss(*plant), control.ss(*controller))
    P, K = LinearSystem(plant), LinearSystem(controller)
    for loop in (P / (1 + K * P), P * ~(1 + P * K)):
        assert len(loop) == expected.nstates
        assert abs(loop.poles[:, None] - expected.poles()).min(axis=0).max() < 1e-7
        assert loop(0.5j) == pytest.approx(expected(0.5j), rel=1e-8)


@pytest.mark.parametrize(
    "make",
    [
        lambda: SLOW**10,
        lambda: SLOW**150,
        lambda: BoxFilter(50) * SLOW**4 / z**7,
        lambda: cont2discrete(Alpha(0.1), 0.001) ** 5,
        lambda: Lowpass(1e-4) ** 90,
        lambda: LinearSystem(scipy.signal.butter(16, 3000, analog=True, output="zpk")),
    ],
)
def test_a_cascade_keeps_its_gain(make):
    cascade = make()
    assert cascade.is_stable
    assert cascade.dcgain == pytest.approx(1)
    assert cascade.filt(np.ones(5000), y0=len(cascade) > 100)[-1] == pytest.approx(1, abs=1e-6)


def test_small_products_keep_the_canonical_state():
    np.testing.assert_allclose((Lowpass(0.1) ** 3).A[0], [-30, -300, -1000])


@pytest.mark.parametrize(
    ("expression", "order"),
    [
        (lambda G: G(DELAY) + G(DELAY), 30),
        (lambda G: G(DELAY) + G(balance(DELAY)), 30),
        (lambda G: G(DELAY) - G(PadeDelay(1, 30)), 0),
        (lambda G: G(DELAY) + G(LegendreDelay(2, 30)), 60),
        (lambda G: G(DELAY) + G(Alpha(1)) - G(DELAY), 2),
        (lambda G: G(DELAY) / (1 + G(2 + 5 / s) * G(DELAY)), 31),
        (lambda G: G(DELAY) * G(Lowpass(0.1)) / G(Lowpass(0.1)), 30),
        (lambda G: G(DELAY) * G(s) * G(s), 30),
        (lambda G: G(SLOW) ** 9 + G(z**2), 9),
        (lambda G: G(DELAY.X) + G(balance(DELAY).X), 30),
        (lambda G: G(SLOW) ** 10 / (1 + G(SLOW) ** 11), 11),
        (lambda G: G(SLOW) ** 3 + G(SLOW) ** 5, 5),
        (lambda G: G(1 / (s**2 + 2 * s + 1)) + G(1 / (s + 1)), 2),
        (lambda G: G(Lowpass(1)) + G(Lowpass(1.000001)), 2),
        (lambda G: G(z / (z - 1)) * G(1 - z**-500), 499),
        (lambda G: sum(G(Lowpass(tau)) for tau in np.geomspace(1e-6, 1e6, 9)), 9),
    ],
)
def test_results_are_minimal_and_respond_as_their_parts(expression, order):
    system = expression(lambda part: part)
    hertz = np.array([0.07, 1.3]) / (1 if system.analog else 1000)
    assert len(system) == order
    expected = expression(lambda part: part.evaluate(hertz))
    np.testing.assert_allclose(system.evaluate(hertz), expected, rtol=1e-8, atol=1e-11)


def test_a_sum_that_is_not_causal_stays_accurate():
    x = np.array([0.4j, 8j])
    np.testing.assert_allclose((DELAY * s**3 + Alpha(1))(x), np.exp(-x) * x**3 + (x + 1) ** -2)


def test_an_inverse_that_rounding_has_spoiled_is_named():
    steep = cont2discrete(scipy.signal.butter(7, 40, analog=True, output="zpk"), 0.001)
    turned = steep.transform(np.linalg.qr(np.random.default_rng(0).normal(size=(7, 7)))[0])
    with pytest.warns(UserWarning, match="ill-conditioned"):
        1 / turned


def test_feedback_stabilises():
    plant = 10 / (s - 1)
    np.testing.assert_allclose((plant / (1 + plant)).poles, [-9])


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("rotated", [False, True])
def test_dc_gain_is_infinite_only_where_an_integrator_acts(discrete, rotated):
    system = LinearSystem(([[0, 1, 0], [0, 0, 0], [0, 0, -2]], np.eye(3), np.diag([1, -1, 1]), 0))
    if rotated:
        system = system.transform(np.linalg.qr(np.random.default_rng(0).normal(size=(3, 3)))[0])
    system = cont2discrete(system, 0.01) if discrete else system
    expected = [[np.inf, np.inf, 0], [0, -np.inf, 0], [0, 0, 0.5]]
    np.testing.assert_allclose(system.dcgain, expected, atol=1e-12)


def test_slow_or_cancelled_poles_are_no_integrators():
    stiff = LinearSystem((np.diag([-1e-9, -1e9]), [1, 1], [1e-9, 1e9], 0))
    assert stiff.is_stable
    assert stiff.dcgain == pytest.approx(2)
    assert LinearSystem(([1, 0], [1, 2, 0])).dcgain == 0.5


@pytest.mark.parametrize(("fast", "slow"), [(0.1, 1), (1e-4, 100), (1e-7, 1e5)])
def test_l1_norm_over_two_time_scales(fast, slow):
    crossing = np.log(slow / fast) / (1 / fast - 1 / slow)
    exact = 2 * (np.exp(-crossing / slow) - np.exp(-crossing / fast))
    assert l1_norm(Lowpass(fast) - Lowpass(slow))[0] == pytest.approx(exact, rel=1e-6)


def test_l1_norms_with_closed_forms():
    assert l1_norm(Lowpass(0.1) ** 30)[0] == pytest.approx(1)
    assert l1_norm(SLOW - cont2discrete(Lowpass(1e6), 0.001))[0] == pytest.approx(2, rel=1e-5)
    assert l1_norm(1 / (z + 0.99))[0] == pytest.approx(100)
    ringing = 1 / np.tanh(np.pi / 2 / np.sqrt(4 * 50**2 - 1))
    assert l1_norm(Bandpass(5, 50))[0] == pytest.approx(ringing, rel=1e-5)
    several = LinearSystem((np.diag([-1, -100]), np.eye(2), [[1, 0], [-2, 300]], [[0, 1], [0, 0]]))
    assert l1_norm(several)[0] == pytest.approx(5)
    with pytest.warns(UserWarning, match="max_length"):
        l1_norm(Bandpass(5, 1e4), max_length=1000)


def test_hankel_values_of_a_sharp_filter_survive_the_bilinear_transform():
    analog = scipy.signal.butter(16, 10, analog=True, output="zpk")
    discrete = LinearSystem(scipy.signal.bilinear_zpk(*analog, 1000), analog=False)
    np.testing.assert_allclose(hsvd(discrete), hsvd(analog), atol=1e-7)

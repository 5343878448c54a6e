from math import comb

import numpy as np
from scipy.special import eval_sh_legendre

from spikedyn.experiments.chapter_6.ideal_delay import simulate
from spikedyn.experiments.chapter_6.ideal_delay.params import Bases, Impulse, Sphere, Window
from spikedyn.synapses import PadeDelay, pade_delay_error

WINDOW = Window(
    theta=0.5, order=12, delays=5, highest=5, points=2000, cutoff=2, rms=0.5, duration=2, dt=0.001
)


def eq_6_12(i, q, r):
    terms = (comb(q, j) * comb(2 * q - 1 - j, i - j) * (-r) ** (i - j) for j in range(i + 1))
    return sum(terms) / comb(q, i)


def test_errors_are_those_of_the_pade_readouts():
    A, B, _, _ = PadeDelay(1, 12).ss
    for r, f, error in simulate.window_errors(WINDOW).to_numpy()[::97]:
        s = 2j * np.pi * f
        readout = [eq_6_12(11 - i, 12, r) for i in range(12)]
        response = readout @ np.linalg.solve(s * np.eye(12) - A, B)
        np.testing.assert_allclose(error, abs(response - np.exp(-r * s)), atol=1e-8)


def test_the_longest_delay_has_the_error_of_figure_6_8():
    rows = simulate.window_errors(WINDOW).query("delay_over_theta == 1")[::50]
    expected = abs(pade_delay_error(rows.frequency_times_theta, 12))
    np.testing.assert_allclose(rows.error, expected, atol=1e-10)


def test_each_readout_is_the_input_at_its_delay():
    for share, rows in simulate.window(WINDOW, seed=0).groupby("delay_over_theta"):
        past = np.interp(rows.time - share * WINDOW.theta, rows.time, rows.input, left=0)
        np.testing.assert_allclose(rows.output, past, atol=0.04)


def test_bases_are_labelled_by_degree():
    for degree, rows in simulate.bases(Bases(order=12, points=21)).groupby("degree"):
        r = rows.delay_over_theta.to_numpy()
        np.testing.assert_allclose(rows.pade, eq_6_12(degree, 12, r), atol=1e-9)
        np.testing.assert_allclose(rows.legendre, eval_sh_legendre(degree, r), atol=1e-12)


def test_the_path_does_not_depend_on_the_scale_of_time():
    slow = simulate.impulse_path(Impulse(theta=10, orders=[15], dt=0.01), 15)
    fast = simulate.impulse_path(Impulse(theta=0.1, orders=[15], dt=0.0001), 15)
    np.testing.assert_allclose(slow.length, fast.length, atol=1e-9)
    assert 0 < slow.slowing.sum() == fast.slowing.sum() < len(slow)


def test_autocorrelation_has_its_closed_form():
    x0, x1, x2, y = simulate.autocorrelation(Sphere(points=9))[["x0", "x1", "x2", "y"]].T.to_numpy()
    np.testing.assert_allclose(x0**2 + x1**2 + x2**2, 1)
    np.testing.assert_allclose(y, (x0 + x1 + x2) * (x0 / 3 - 2 * x1 / 3 + x2), atol=1e-12)

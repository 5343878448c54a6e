from math import comb

import mpmath
import numpy as np
import pytest
from nengo.exceptions import ValidationError

from spikedyn.signal import LinearSystem, nrmse, shift, white_noise
from spikedyn.synapses import LegendreDelay, PadeDelay, legendre_basis, pade_basis, pade_delay_error


def kummer_error(x, p, q):
    """Eq. 6.14 through confluent hypergeometric functions, at 120 digits."""
    with mpmath.workdps(120):
        s = 2j * mpmath.pi * x
        ratio = mpmath.hyp1f1(-p, -p - q, -s) / mpmath.hyp1f1(-q, -p - q, s)
        return complex(ratio - mpmath.exp(-s))


@pytest.mark.parametrize(("p", "q"), [(5, 6), (2, 6), (6, 6), (99, 100), (100, 100), (60, 100)])
def test_the_error_is_right_at_any_order(p, q):
    x = np.linspace(0, q / 2, 12)
    np.testing.assert_allclose(
        pade_delay_error(x, q, p), [kummer_error(v, p, q) for v in x], atol=1e-12
    )


@pytest.mark.parametrize(("p", "q"), [(0, 1), (5, 6), (2, 6), (5, 5), (6, 6), (19, 20)])
def test_the_matrices_have_the_pade_transfer_function(p, q):
    hertz = np.linspace(0, 20, 9)
    error = abs(
        LinearSystem(PadeDelay(0.3, q, p).ss).evaluate(hertz) - np.exp(-0.6j * np.pi * hertz)
    )
    np.testing.assert_allclose(error, abs(pade_delay_error(0.3 * hertz, q, p)), atol=1e-8)


@pytest.mark.parametrize("order", [1, 6, 40])
def test_both_realizations_are_one_system(order):
    assert LegendreDelay(0.2, order) == PadeDelay(0.2, order)


@pytest.mark.parametrize(
    ("delay", "order"), [(LegendreDelay, 10), (LegendreDelay, 256), (PadeDelay, 80)]
)
def test_high_orders_filter_correctly(delay, order):
    dt, t = 1e-4, np.arange(6000) * 1e-4
    u = np.sin(np.pi * t * order / 3) * (1 - np.exp(-((t / 0.1) ** 4)))
    # The hold makes the input half a step late, and filt gives the output a step early.
    target = np.interp(t + dt / 2 - 0.3, t, u)
    assert nrmse(delay(0.3, order).filt(u, dt=dt), target) < (0.05 if order == 10 else 1e-3)


def test_pade_basis_is_equation_6_6():
    q, r = 9, np.linspace(0, 1, 7)
    expected = [
        sum(comb(q, j) * comb(2 * q - 1 - j, i - j) * (-r) ** (i - j) for j in range(i + 1))
        / comb(q, i)
        for i in reversed(range(q))
    ]
    np.testing.assert_allclose(pade_basis(r, q), np.transpose(expected), atol=1e-10)


@pytest.mark.parametrize(
    ("delay", "basis"), [(PadeDelay, pade_basis), (LegendreDelay, legendre_basis)]
)
def test_the_basis_reads_the_window(delay, basis):
    u = white_noise(2, 2, seed=0)
    state = LinearSystem(delay(0.4, 12).ss).X.filt(u)
    for steps in (0, 100, 400):
        assert nrmse(state @ basis(steps / 400, 12)[0], shift(u, steps)) < 0.02


@pytest.mark.parametrize("delay", [PadeDelay, LegendreDelay])
@pytest.mark.parametrize(
    ("theta", "order", "name"),
    [
        (0, 3, "theta"),
        (-1, 3, "theta"),
        (np.inf, 3, "theta"),
        ("1", 3, "theta"),
        (1, 0, "order"),
        (1, 2.5, "order"),
    ],
)
def test_bad_arguments_are_named(delay, theta, order, name):
    with pytest.raises(ValidationError, match=name):
        delay(theta, order)

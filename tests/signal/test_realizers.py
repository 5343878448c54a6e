import nengo
import numpy as np
import pytest
from nengo.exceptions import ValidationError

from spikedyn.signal import (
    Balanced,
    Encoders,
    EvalPoints,
    H2Norm,
    Hankel,
    Identity,
    L1Norm,
    LinearSystem,
    cont2discrete,
    control_gram,
    hsvd,
    l1_norm,
    observe_gram,
    s,
)
from spikedyn.synapses import Bandpass, LegendreDelay, Lowpass, PadeDelay, pade_delay_error

DELAY = PadeDelay(0.1, 5)
REALIZERS = [Identity(), Balanced(), Hankel(), H2Norm(), L1Norm()]


@pytest.mark.parametrize("realizer", REALIZERS, ids=repr)
@pytest.mark.parametrize("system", [DELAY, cont2discrete(DELAY, 0.002), Bandpass(5, 2)], ids=str)
def test_a_realization_is_the_transformed_system_scaled_by_the_radii(realizer, system):
    radii = np.arange(1.0, len(system) + 1)
    _, T, Tinv, realization = realizer(system, radii)
    np.testing.assert_allclose(T @ Tinv, np.eye(len(system)), atol=1e-10)
    for ours, expected in zip(realization.ss, system.transform(T).ss, strict=True):
        np.testing.assert_allclose(ours, expected, atol=1e-9 * abs(expected).max())
    np.testing.assert_allclose(T, realizer(system).T * radii)


@pytest.mark.parametrize("delay", [PadeDelay, LegendreDelay])
@pytest.mark.parametrize("order", [1, 6, 60])
def test_balancing(delay, order):
    balanced = LinearSystem(Balanced()(delay(1, order)).realization.ss)  # the bare matrices
    A, B, C, _ = balanced.ss
    S = np.diag(hsvd(delay(1, order)))
    np.testing.assert_allclose(A @ S + S @ A.T, -B @ B.T, atol=1e-8)
    np.testing.assert_allclose(A.T @ S + S @ A, -C.T @ C, atol=1e-8)
    hertz = np.linspace(0, order / 2, 9)
    error = abs(balanced.evaluate(hertz) - np.exp(-2j * np.pi * hertz))
    np.testing.assert_allclose(error, abs(pade_delay_error(hertz, order)), atol=1e-10)


def test_gramians_and_norms_of_closed_form():
    lowpass = LinearSystem((-4, 2, 3, 0))
    np.testing.assert_allclose(
        [control_gram(lowpass), observe_gram(lowpass)], [[[4 / 8]], [[9 / 8]]]
    )
    np.testing.assert_allclose(hsvd(Lowpass(0.3)), 0.5)
    # The integral of |exp(-t) sin(3t)|.
    assert l1_norm(3 / ((s + 1) ** 2 + 9))[0] == pytest.approx(0.3 / np.tanh(np.pi / 6), rel=1e-5)


def test_the_worst_input_reaches_the_l1_bound_and_not_hankels():
    for tight, loose in zip(L1Norm()(DELAY).realization, Hankel()(DELAY).realization, strict=True):
        worst = np.sign(tight.impulse(5000, dt=1e-4))[::-1]
        assert tight.filt(worst, dt=1e-4)[-1] == pytest.approx(1, abs=1e-3)
        assert 0.2 < loose.filt(worst, dt=1e-4)[-1] < 1


def test_l1_norms_match_a_fine_quadrature():
    delay = PadeDelay(0.1, 6)
    expected = abs(delay.X.impulse(500_000, dt=1e-6)).sum(axis=0) * 1e-6
    np.testing.assert_allclose(L1Norm()(delay).T.diagonal(), expected, rtol=1e-6)


def test_h2_gives_each_variable_unit_energy():
    response = H2Norm()(DELAY).realization.X.impulse(50_000, dt=1e-5)
    np.testing.assert_allclose((response**2).sum(axis=0) * 1e-5, 1, rtol=1e-4)


def test_distributions_follow_the_response():
    process = nengo.processes.WhiteSignal(1, 10, seed=0)
    response = DELAY.X.filt(process.run_steps(500))
    rng = np.random.RandomState(0)
    points = EvalPoints(DELAY.X, process, n_steps=500).sample(500, 5, rng)
    np.testing.assert_array_equal(np.sort(points, axis=0), np.sort(response, axis=0))
    encoders = Encoders(DELAY.X, process, n_steps=500).sample(200, 5, rng)
    np.testing.assert_allclose(abs(response @ encoders.T).max(axis=0), 1)
    assert len(np.unique(encoders, axis=0)) == 10
    with pytest.raises(ValidationError, match=r"pass sys\.X"):
        EvalPoints(DELAY, process).sample(10, 5)


def test_errors_name_the_remedy():
    for realizer in REALIZERS[1:]:
        with pytest.raises(ValidationError, match="Identity"):
            realizer(1 / s)
    with pytest.raises(ValidationError, match="cannot be balanced"):
        Balanced()((-np.eye(2), [1, 0], [1, 1], 0))
    for radii in (0, [1, 2], np.nan):
        with pytest.raises(ValidationError, match="radii"):
            Identity()(DELAY, radii)

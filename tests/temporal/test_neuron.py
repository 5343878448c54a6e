import numpy as np
import pytest
from nengo.exceptions import ValidationError
from scipy.special import lambertw

from spikedyn.temporal import kernels, membrane_potential, spike_time, spike_time_gradients

TAUS = [0.181769, 1.0, 3.0]


def neurons(tau, count):
    """Inputs of both signs, some tied and some absent, that make most neurons fire."""
    rng = np.random.default_rng(0)
    for _ in range(count):
        times = rng.uniform(0, 4 / tau, 8)
        times[1], times[2] = times[0], np.inf
        yield times, tau * rng.normal(1, 2, 8)


def stepped(times, weights, tau, dt, duration):
    """When each of many membranes, integrated as two leaky stages by Euler's method, reaches 1."""
    current, potential = np.zeros((2, len(times)))
    first = np.full(len(times), np.inf)
    arrival = np.round(times / dt)
    for step in range(round(duration / dt)):
        current += (weights * (arrival == step)).sum(axis=1)
        potential += dt * (current - tau * potential)
        current -= dt * tau * current
        first[(potential >= 1) & np.isinf(first)] = (step + 1) * dt
    return first


def test_lambert_w_agrees_with_scipy():
    x = np.concatenate([-np.linspace(0, 1 / np.e - 1e-6, 500), -np.logspace(-300, -1, 50)])
    w = np.empty_like(x)
    kernels.lambert_w(x, w)
    np.testing.assert_allclose(w, lambertw(x).real, rtol=1e-12)


def test_lambert_w_near_and_beyond_the_branch_point():
    near = np.logspace(-15, -6, 40) - 1 / np.e
    w = np.empty(43)
    kernels.lambert_w(np.append(near, [-1 / np.e, -0.4, -np.inf]), w)
    np.testing.assert_allclose(w, np.append(lambertw(near).real, [-1, -1, -1]), atol=1e-7)


@pytest.mark.parametrize("tau", TAUS)
def test_spike_times_match_a_finely_stepped_membrane(tau):
    times, weights = map(np.array, zip(*neurons(tau, 60), strict=True))
    exact = np.array([spike_time(t, w, tau=tau) for t, w in zip(times, weights, strict=True)])
    assert 5 < np.isinf(exact).sum() < 30
    np.testing.assert_allclose(
        exact, stepped(times, weights, tau, 5e-4 / tau, 7 / tau), atol=0.01 / tau
    )


@pytest.mark.parametrize("tau", TAUS)
def test_the_spike_is_the_first_crossing(tau):
    for times, weights in neurons(tau, 60):
        t = spike_time(times, weights, tau=tau, threshold=0.7)
        before = np.linspace(0, min(t, 20 / tau), 500, endpoint=False)
        assert membrane_potential(before, times, weights, tau=tau).max() < 0.7
        if np.isfinite(t):
            assert membrane_potential(t, times, weights, tau=tau) == pytest.approx(0.7, abs=1e-12)


@pytest.mark.parametrize("tau", TAUS)
def test_derivatives_match_finite_differences(tau):
    for times, weights in neurons(tau, 30):
        if np.isinf(spike_time(times, weights, tau=tau)):
            continue
        by_time, by_weight = spike_time_gradients(times, weights, tau=tau)
        for j, h in enumerate(1e-6 * np.eye(len(times))):
            late, early = (spike_time(times + d, weights, tau=tau) for d in (h, -h))
            more, less = (spike_time(times, weights + d, tau=tau) for d in (h, -h))
            assert by_time[j] == pytest.approx((late - early) / 2e-6, rel=1e-5, abs=1e-7)
            assert by_weight[j] == pytest.approx((more - less) / 2e-6, rel=1e-5, abs=1e-7)


def test_derivatives_match_the_closed_forms():
    tau, theta = 0.4, 1.3
    times, weights = np.array([0.1, 0.5, 0.7]), np.array([1.5, -0.4, 0.9])
    growth = np.exp(tau * times)
    a, b = weights @ growth, weights @ (growth * times)
    w = lambertw(-tau * theta / a * np.exp(tau * b / a)).real
    by_time, by_weight = spike_time_gradients(times, weights, tau=tau, threshold=theta)
    assert spike_time(times, weights, tau=tau, threshold=theta) == pytest.approx(b / a - w / tau)
    scale = growth / (a * (1 + w))
    np.testing.assert_allclose(by_time, weights * scale * (tau * (times - b / a) + w + 1))
    np.testing.assert_allclose(by_weight, scale * (times - b / a + w / tau))


def test_the_record_has_the_last_arrival_before_each_spike():
    rng = np.random.default_rng(0)
    times = np.where(rng.random(50) < 0.2, np.inf, rng.integers(0, 20, 50) / 5)
    out, order = np.empty(40), kernels.arrivals(times)
    last = kernels.fire(times, rng.normal(0.1, 0.5, (50, 40)), 1.0, 1.0, out)[0]
    assert 0 < np.isinf(out).sum() < 40
    before = np.searchsorted(times[order], out) - 1
    np.testing.assert_array_equal(last, np.where(np.isinf(out), -1, before))


def test_inhibition_cancels_a_spike_only_if_it_comes_first():
    alone = spike_time([0], [3])
    assert spike_time([0, alone - 0.01], [3, -5]) == np.inf
    assert spike_time([0, alone + 0.01], [3, -5]) == pytest.approx(alone)


def test_tied_inputs_act_as_their_sum():
    assert spike_time([1, 1], [50, -47]) == pytest.approx(spike_time([1], [3]))
    assert spike_time([1, 1], [50, -50]) == np.inf


@pytest.mark.parametrize(
    ("times", "weights"), [([], []), ([np.inf], [9]), ([0], [0]), ([0], [-3]), ([0, 1], [1, 1])]
)
def test_a_silent_neuron_has_no_gradient(times, weights):
    assert spike_time(times, weights) == np.inf
    assert not np.any(spike_time_gradients(times, weights))


def test_the_branch_point_gives_no_nan():
    """A weight of e just touches the threshold, at t = 1."""
    weights = np.e + np.spacing(np.e) * np.arange(-4, 5)
    times = [spike_time([0], [w]) for w in weights]
    assert times[0] == np.inf
    assert times[-1] == pytest.approx(1, abs=1e-6)
    assert not np.isnan(times).any()
    assert np.isfinite([spike_time_gradients([0], [w]) for w in weights]).all()


def test_late_inputs_do_not_overflow():
    assert spike_time([0, 5000], [1, 3]) == pytest.approx(5000 + spike_time([0], [3]))
    assert spike_time_gradients([0, 5000], [1, 3])[0] == pytest.approx([0, 1])


@pytest.mark.parametrize(
    ("times", "weights", "options", "name"),
    [
        ([np.nan], [1], {}, "times"),
        ([0, 1], [1], {}, "weights"),
        ([0], [np.inf], {}, "weights"),
        ([0], [1], {"tau": 0}, "tau"),
        ([0], [1], {"threshold": -1}, "threshold"),
    ],
)
def test_bad_arguments_are_named(times, weights, options, name):
    with pytest.raises(ValidationError, match=name):
        spike_time(times, weights, **options)

import numpy as np
import pytest
from nengo.exceptions import ValidationError
from sklearn.linear_model import LinearRegression

from spikedyn.networks.liquid import Liquid, bounded_walk, firing_statistics, linear_readout


def test_independent_connections_give_binomial_degrees():
    jumps = Liquid(n_neurons=1000).connections()
    for block, jump in ((jumps[:800], 1), (jumps[800:], -5)):
        assert set(block.flat) == {0, jump}
        degrees = (block == jump).sum(axis=0)
        assert degrees.mean() == pytest.approx(0.2 * len(block), rel=0.02)
        assert degrees.var() == pytest.approx(0.2 * 0.8 * len(block), rel=0.15)


def test_with_fixed_wiring_each_neuron_hears_32_excitatory_and_8_inhibitory_neurons():
    jumps = Liquid(wiring="fixed").connections()
    assert ((jumps[:160] == 1).sum(axis=0) == 32).all()
    assert ((jumps[160:] == -5).sum(axis=0) == 8).all()
    assert np.count_nonzero(jumps) == 200 * 40
    assert len(np.unique(jumps, axis=1).T) == 200
    assert (jumps != Liquid(wiring="fixed", seed=1).connections()).any()


def test_each_signal_charges_its_own_group():
    liquid = Liquid(drive_rate=0, input_gain=4)
    levels = np.array([-1, -0.5, 0.5, 1])
    potentials, spikes = liquid.run(np.tile(levels, (400, 1)), seed=0)
    assert np.bincount(liquid.groups(4)).tolist() == [50] * 4
    assert not spikes.any()
    np.testing.assert_allclose(potentials[-1], 4 * levels[liquid.groups(4)], atol=1e-6)


def test_an_isolated_neuron_fires_at_the_rate_of_the_closed_form():
    liquid = Liquid(n_neurons=1, connectivity=0, drive_rate=0, input_gain=8, dt=1e-4)
    times = np.flatnonzero(liquid.run(np.ones((2000, 1)), seed=0)[1]) * liquid.dt
    assert np.diff(times).mean() == pytest.approx(0.002 - 0.02 * np.log(1 - 5 / 8), abs=1e-4)


def test_the_drive_is_independent_shot_noise():
    """Campbell's theorem, in discrete time."""
    potentials = Liquid(threshold=1e3).run(np.zeros((3000, 1)), seed=0)[0][500:]
    count, decay = 32 * 6.3e-3, np.exp(-1 / 20)
    assert potentials.mean() == pytest.approx(count / (1 - decay), rel=0.02)
    assert potentials.var(axis=1).mean() == pytest.approx(count / (1 - decay**2), rel=0.05)


def test_a_spike_arrives_one_step_later_unless_the_neuron_is_refractory():
    liquid = Liquid(drive_rate=0)
    potentials, spikes = liquid.run(np.ones((200, 1)), seed=0)
    decay = np.exp(-1 / 20)
    free = decay * potentials[1:-1] + 10 * (1 - decay) + spikes[1:-1] @ liquid.connections()
    held = spikes[1:-1] | spikes[:-2]
    assert spikes.sum() > 500
    np.testing.assert_array_equal(spikes[2:], (free >= 5) & ~held)
    np.testing.assert_allclose(potentials[2:], np.where(held | spikes[2:], 0, free), atol=1e-12)


def test_walks_are_bounded_independent_and_forget_at_the_given_time():
    walks = bounded_walk(20_000, 40, 95, seed=0)
    assert np.abs(walks).max() <= 1
    assert np.median(np.abs(np.diff(walks, axis=0))) == pytest.approx(0.0924, abs=1e-4)
    assert walks.var() == pytest.approx(1 / 3, rel=0.03)
    assert np.mean(walks[95:] * walks[:-95]) / walks.var() == pytest.approx(1 / np.e, abs=0.03)
    assert abs(np.mean(walks[:, 1:] * walks[:, :-1])) < 0.015


def test_the_readout_agrees_with_scikit_learn_beside_a_dead_neuron():
    rng = np.random.default_rng(0)
    states, targets = rng.normal(3, 1, (100, 6)), rng.normal(2, 1, (100, 2))
    states[:, 0] = 0
    weights, offsets = linear_readout(states, targets)
    fitted = LinearRegression().fit(states, targets)
    np.testing.assert_allclose(weights, fitted.coef_.T, atol=1e-10)
    np.testing.assert_allclose(offsets, fitted.intercept_)


def test_statistics_of_poisson_regular_and_silent_neurons():
    poisson = np.random.default_rng(0).random((20_000, 100)) < 0.02
    expected = {"rate": 20, "cv": 1, "synchrony": 0.1}
    assert firing_statistics(poisson, 1e-3) == pytest.approx(expected, rel=0.05)
    clock = np.tile(np.arange(1000)[:, None] % 20 == 0, 10)
    assert firing_statistics(clock, 1e-3) == pytest.approx({"rate": 50, "cv": 0, "synchrony": 1})
    assert np.isnan(firing_statistics(clock & False, 1e-3)["synchrony"])


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: Liquid(connectivity=1.5), "connectivity"),
        (lambda: Liquid(wiring="dense"), "wiring"),
        (lambda: Liquid(tau_rc=0), "tau_rc"),
        (lambda: Liquid().run(np.zeros(5)), "signals"),
        (lambda: Liquid().run([[np.nan]]), "signals"),
        (lambda: Liquid(n_neurons=3).run(np.zeros((5, 4))), "n_signals"),
        (lambda: bounded_walk(10, 1, 0), "correlation_steps"),
    ],
)
def test_bad_arguments_are_named(call, name):
    with pytest.raises(ValidationError, match=name):
        call()


def test_a_readout_ignores_the_rounding_errors_of_single_precision_states():
    rng = np.random.default_rng(0)
    states, targets = rng.normal(size=(3000, 3)) @ rng.normal(size=(3, 30)), rng.normal(size=3000)
    expected = np.linalg.lstsq(states - states.mean(axis=0), targets, rcond=1e-8)[0]
    weights, _ = linear_readout(states.astype(np.float32), targets)
    np.testing.assert_allclose(weights, expected, atol=1e-6)


def test_the_compiled_loop_agrees_with_plain_numpy():
    liquid, signals = Liquid(n_neurons=50, drive_rate=0), bounded_walk(500, 3, 50, seed=0)
    potentials, spikes = liquid.run(signals, seed=0)
    decay, jumps = np.exp(-liquid.dt / liquid.tau_rc), liquid.connections()
    injected = (1 - decay) * liquid.input_gain * signals[:, liquid.groups(3)]
    u, fired = potentials[0], spikes[0]
    held = 2 * fired
    for step in range(1, len(signals)):
        u = np.where(held > 0, 0, decay * u + injected[step] + fired @ jumps)
        fired = u >= liquid.threshold
        u, held = np.where(fired, 0, u), np.where(fired, 2, held - 1)
        np.testing.assert_allclose(potentials[step], u, atol=1e-9)
        np.testing.assert_array_equal(spikes[step], fired)
    assert spikes.sum() > 50

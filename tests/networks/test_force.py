import pickle

import nengo
import numpy as np
import pytest
from nengo.exceptions import ValidationError

from spikedyn.engine.running import playback, simulate
from spikedyn.networks import Force, FullForce, NoForce
from spikedyn.neurons import Tanh
from spikedyn.signal import nrmse, shift, white_noise

pytestmark = pytest.mark.filterwarnings("error::spikedyn.engine.NotCompiledWarning")
each_method = pytest.mark.parametrize("method", [Force, FullForce, NoForce])
NEURONS = [Tanh(), nengo.LIF(), nengo.AdaptiveLIF(), nengo.RegularSpiking(nengo.Tanh())]

rng = np.random.default_rng(0)
U, F = rng.normal(size=(150, 2)), rng.normal(size=(150, 3))
DECAY = np.exp(-0.001 / 0.01)


def small(method, **kwargs):
    return method(35, 2, 3, **{"seed": 1, **kwargs})


def update(weights, P, r, error):
    """Equations 4 and 5 of Sussillo and Abbott (2009)."""
    P -= np.outer(P @ r, r @ P) / (1 + r @ P @ r)
    weights -= np.outer(error, P @ r)


def ridge(activities, targets):
    penalty = len(activities) * (0.01 * activities.max()) ** 2 * np.eye(activities.shape[1])
    return np.linalg.solve(activities.T @ activities + penalty, activities.T @ targets).T


@pytest.mark.parametrize("engine", ["compiled", "nengo"])
def test_force_follows_its_equations(engine):
    net = small(Force, kick=0, learning_rate=0.5)
    net.engine = engine
    x, w, P, outputs = np.zeros(35), np.zeros((3, 35)), 0.5 * np.eye(35), []
    for u, f in zip(U, F, strict=True):
        r = np.tanh(x)
        outputs.append(z := w @ r)
        x = DECAY * x + (1 - DECAY) * (net.W_random @ r + net.W_in @ u + net.W_feedback @ z)
        update(w, P, r, z - f)
    np.testing.assert_allclose(net.train(U, F), outputs, atol=1e-8)
    np.testing.assert_allclose(net.W_out, w, atol=1e-8)
    np.testing.assert_array_equal(net.W, net.W_random)


@pytest.mark.parametrize("engine", ["compiled", "nengo"])
def test_full_force_follows_its_equations(engine):
    net = small(FullForce, kick=0, learning_rate=0.5)
    net.engine = engine
    x, teacher, J, P, rates = np.zeros(35), np.zeros(35), np.zeros((35, 35)), 0.5 * np.eye(35), []
    for u, f in zip(U, F, strict=True):
        rates.append(r := np.tanh(x))
        actual, wanted = J @ r, net.W_random @ np.tanh(teacher) + net.W_feedback @ f
        x = DECAY * x + (1 - DECAY) * (actual + net.W_in @ u)
        teacher = DECAY * teacher + (1 - DECAY) * (wanted + net.W_in @ u)
        update(J, P, r, actual - wanted)
    net.train(U, F)
    np.testing.assert_allclose(net.W, J, atol=1e-8)
    np.testing.assert_allclose(net.W_out, ridge(np.array(rates), F), atol=1e-7)


def test_no_force_is_a_ridge_readout_of_the_random_pool():
    net, x, rates = small(NoForce, kick=0), np.zeros(35), []
    for u in U:
        rates.append(r := np.tanh(x))
        x = DECAY * x + (1 - DECAY) * (net.W_random @ r + net.W_in @ u)
    weights = ridge(np.array(rates), F)
    np.testing.assert_allclose(net.train(U, F), rates @ weights.T, atol=1e-8)


def test_random_weights_have_their_distributions_whatever_the_method():
    net = Force(200, 5, 5, gain=1.2, input_gain=2, feedback_gain=3, seed=0)
    assert net.W_random.var() == pytest.approx(1.2**2 / 200, rel=0.03)
    for weights, bound in [(net.W_in, 2), (net.W_feedback, 3)]:
        assert [weights.min(), weights.max()] == pytest.approx([-bound, bound], rel=0.02)
    other = FullForce(200, 5, 1, gain=1.2, input_gain=2, seed=0)
    np.testing.assert_array_equal(other.W_random, net.W_random)
    np.testing.assert_array_equal(other.W_in, net.W_in)


@pytest.mark.parametrize("method", [Force, FullForce])
def test_it_goes_on_oscillating_without_input(method):
    sine = np.sin(2 * np.pi * 5 * np.arange(4400) * 0.001)
    net = method(150, gain=1.2, seed=0)
    net.train(np.zeros(4000), sine[:4000])
    assert nrmse(net.run(np.zeros(400)), sine[4000:]) < 0.1


@each_method
def test_spiking_neurons_learn_a_short_delay(method):
    u = white_noise(4, 2, seed=0)
    target, net = shift(u, 100), method(100, neuron_type=nengo.LIF(), tau=0.05, seed=0)
    net.train(u[:3000], target[:3000])
    assert nrmse(net.run(u[3000:]), target[3000:]) < 0.6 * nrmse(u[3000:], target[3000:])


@pytest.mark.parametrize("neuron_type", NEURONS, ids=str)
@pytest.mark.parametrize("method", [Force, FullForce])
def test_training_in_pieces_is_training_at_once(method, neuron_type):
    whole, pieces = (small(method, neuron_type=neuron_type) for _ in range(2))
    whole.train(U, F)
    pieces.train(U[:70], F[:70])
    pieces.train(U[70:], F[70:])
    learned = "W_out" if method is Force else "W"
    assert abs(getattr(whole, learned)).max() > 0.01
    np.testing.assert_allclose(getattr(pieces, learned), getattr(whole, learned), atol=1e-7)


@each_method
@pytest.mark.parametrize("neuron_type", NEURONS[:2], ids=str)
def test_a_trained_network_runs_alike_in_pieces_pickled_and_in_a_model(method, neuron_type):
    with nengo.Network() as model:
        net = small(method, neuron_type=neuron_type)
        nengo.Connection(nengo.Node(playback(U)), net.input, synapse=None)
        probe = nengo.Probe(net.output)
    net.train(U, F)
    copy = pickle.loads(pickle.dumps(net))
    np.testing.assert_allclose(copy.train(U, F), net.train(U, F), atol=1e-8)
    net.reset()
    output = np.vstack([net.run(U[:50]), net.run(U[50:])])
    assert abs(output).max() > 0.01
    np.testing.assert_allclose(simulate(model, 0.15).data[probe], output, atol=1e-8)


@pytest.mark.parametrize(
    "argument",
    [
        {"tau": 0},
        {"gain": -1},
        {"learning_rate": 0},
        {"activity_tau": np.nan},
        {"feedback_gain": "1"},
        {"dt": -1},
        {"neuron_type": nengo.Direct()},
        {"neuron_type": nengo.LIF},
    ],
)
def test_a_bad_argument_is_named(argument):
    with pytest.raises(ValidationError, match=next(iter(argument))):
        small(Force, **argument)


@each_method
def test_bad_examples_are_named_and_lose_nothing(method):
    net, untouched = small(method), small(method)
    net.train(U, F), untouched.train(U, F)
    for inputs, targets, message in [
        (U[:, 0], F, r"inputs.*\(steps, 2\)"),
        (U[:0], F[:0], "inputs.*at least one step"),
        ("noise", F, "inputs.*numbers"),
        (U, F[1:], "targets.*149 steps"),
        (U, F * np.nan, "targets.*finite"),
    ]:
        with pytest.raises(ValidationError, match=message):
            net.train(inputs, targets)
    np.testing.assert_array_equal(net.run(U), untouched.run(U))


def test_silent_neurons_are_reported():
    with pytest.raises(ValidationError, match="silent"):
        small(NoForce, kick=0).train(0 * U, F)

import copy
from itertools import pairwise

import numba
import numpy as np
import pytest
from scipy.special import lambertw

from spikedyn.temporal import kernels

RNG = np.random.default_rng(0)
SIZES, RULES = np.array([3, 4, 2]), kernels.Rules(1.0, 0.5, 100.0, 1.0, 0.01, 0.01, 1, 2)
VALUES, EXAMPLES = RNG.uniform(0.5, 1.5, 28), RNG.uniform(0, 1, (4, 3))
TIMES, WEIGHTS, OUT = EXAMPLES[0], VALUES[:12].reshape(3, 4), np.empty(4)
RECORD = kernels.fire(TIMES, WEIGHTS, 1.0, 0.5, OUT)
STATE = np.array([VALUES, 0 * VALUES, 0 * VALUES])
CALLS = {
    "lambert_w": (-TIMES / 3, np.zeros(3)),
    "arrivals": (TIMES,),
    "fire": (TIMES, WEIGHTS, 1.0, 0.5, np.zeros(4)),
    "backpropagate": (TIMES, WEIGHTS, OUT, RECORD, np.ones(4), 1.0, 100.0, np.zeros((3, 4))),
    "penalise": (WEIGHTS, np.array([1, np.inf, 2, 3]), 1.0),
    "layer_of": (VALUES, SIZES, 1, 1),
    "forward": (TIMES, VALUES, SIZES, RULES),
    "respond": (EXAMPLES, VALUES, SIZES, RULES),
    "accumulate": (TIMES, 1, VALUES, SIZES, RULES, np.zeros(28)),
    "adam": (VALUES, np.ones(28), np.zeros(28), np.zeros(28), 2, 1, 0.1),
    "train": (EXAMPLES, np.array([0, 1, 0, 1]), np.arange(4), STATE, SIZES, RULES, 0),
}


@pytest.mark.parametrize("name", CALLS)
def test_numba_code_gets_what_python_does(name):
    function = getattr(kernels, name)
    plain, compiled = copy.deepcopy(CALLS[name]), copy.deepcopy(CALLS[name])
    np.testing.assert_equal(numba.njit(lambda *args: function(*args))(*compiled), function(*plain))
    np.testing.assert_equal(compiled, plain)


def plain_neuron(times, weights, tau, theta):
    """The spike time and its derivatives by the times and the weights, from the closed forms."""
    for now, following in pairwise([*np.unique(times[times < np.inf]), np.inf]):
        t = np.where(times <= now, times, 0)
        growth = np.exp(tau * t) * (times <= now)
        a, b = weights @ growth, weights @ (growth * t)
        if a > 0 and np.log(tau * theta / a) + tau * b / a <= -1:
            w = lambertw(-tau * theta / a * np.exp(tau * b / a)).real
            if now <= b / a - w / tau <= following:
                scale = growth / (a * (1 + w))
                by_time = weights * scale * (tau * (t - b / a) + w + 1)
                return b / a - w / tau, by_time, scale * (t - b / a + w / tau)
    return np.inf, 0 * weights, 0 * weights


def test_a_layer_of_several_blocks_agrees_with_plain_numpy():
    rng = np.random.default_rng(0)
    times = np.where(rng.random(50) < 0.2, np.inf, rng.integers(0, 30, 50) / 8)
    weights, d_out = rng.normal(0.03, 0.4, (50, 40)), rng.normal(size=40)
    neurons = (plain_neuron(times, column, 0.7, 1.2) for column in weights.T)
    spikes, by_time, by_weight = map(np.array, zip(*neurons, strict=True))
    assert 5 < np.isinf(spikes).sum() < 35

    out, d_weights = np.empty(40), np.zeros((50, 40))
    record = kernels.fire(times, weights, 0.7, 1.2, out)
    d_times = kernels.backpropagate(times, weights, out, record, d_out, 0.7, np.inf, d_weights)
    np.testing.assert_allclose(out, spikes)
    np.testing.assert_allclose(d_times, d_out @ by_time, atol=1e-9)
    np.testing.assert_allclose(d_weights, d_out * by_weight.T, atol=1e-9)

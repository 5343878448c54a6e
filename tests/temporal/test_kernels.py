import copy

import numba
import numpy as np
import pytest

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
